description: "JSON in ?pagination=; {items, pagination: {currentPage, pageSize, totalItems, ...}}"
extends: base
input_param: pagination
page_params: [page]
size_params: [pageSize]
sort_style: objects
sort_params: [sort]
filter_style: json
filter_params: [filters]
default_size: 10
max_size: 1000
beyond_last: reject
unpaged: all
body:
  items: $items
  pagination:
    currentPage: $page
    pageSize: $size
    totalItems: $total
    totalPages: $total_pages
    sort: $sort
    filters: $filters
unpaged_body: {items: $items, pagination: null}
