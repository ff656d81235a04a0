description: "react-admin's simple REST: range, sort and filter as JSON; the bare array, with Content-Range"
extends: base
range_params: [range]
sort_style: tuple
sort_params: [sort]
filter_style: json
filter_params: [filter]
filter_search_key: q
filter_suffixes: {_gte: gte, _lte: lte, _gt: gt, _lt: lt, _ne: ne, _like: contains}
query_engages: true
default_size: 25
max_size: 1000
unpaged: all
body: $items
headers: {Content-Range: items $range/$total}
