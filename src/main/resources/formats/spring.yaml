description: "Spring Data: page from 0, size, sort=a,desc; {content, page}"
extends: base
page_params: [page]
size_params: [size]
sort_style: trailing
sort_params: [sort]
first_page: 0
max_size: 2000
below_first: first
oversize: clamp
body:
  content: $items
  page: {size: $size, number: $page, totalElements: $total, totalPages: $total_pages}
