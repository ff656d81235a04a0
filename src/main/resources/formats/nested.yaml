description: "JSON in ?input=, or brackets; {items, pagination: {page, limit, total, ...}}"
extends: base
input_param: input
input_brackets: true
input_forward: true
page_params: [pagination.page]
size_params: [pagination.limit]
sort_params: [sorting.orderBy]
order_params: [sorting.orderDirection]
default_direction: desc
order_falls_to_date: true
filter_style: json
filter_params: [filters]
search_params: [search.query]
search_fields_params: [search.searchFields]
from_params: [dateRange.from]
to_params: [dateRange.to]
select_params: [select]
include_params: [include]
body:
  items: $items
  pagination: {page: $page, limit: $size, total: $total, totalPages: $total_pages, hasNext: $has_next, hasPrev: $has_prev}
