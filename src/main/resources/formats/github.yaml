description: "page and per_page; the bare array, with a Link header"
extends: common
size_params: [per_page, limit, page_size, pageSize, size]
default_size: 30
below_first: first
oversize: clamp
body: $items
headers: {Link: $link}
