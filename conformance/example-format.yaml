# A third party's API, described for: pagegate check URL --format example-format.yaml
#
#   GET /tickets?p=0&take=25&orderBy=-opened
#   {"tickets": [...], "meta": {"p": 0, "take": 25, "matches": 310, "more": true}}
extends: none

page_params: [p]
size_params: [take]
sort_params: [orderBy]

first_page: 0
default_size: 25
max_size: 50
below_first: reject
beyond_last: empty
oversize: clamp
unpaged: first_page

body:
  tickets: $items
  meta: {p: $page, take: $size, matches: $total, more: $has_next}
error_body: {message: $message}
