# The request syntax that standard, wrapped, headers and github share.
extends: base
page_params: [page, pageNumber]
size_params: [limit, page_size, pageSize, per_page, size]
offset_params: [offset]
cursor_params: [cursor]
sort_params: [sort]
order_params: [order, direction]
filter_style: brackets
filter_params: [filter]
search_params: [q]
search_fields_params: [search_fields]
from_params: [from]
to_params: [to]
select_params: [select, fields]
include_params: [include]
