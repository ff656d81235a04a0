description: "page and limit; the bare array, with X-Pagination-* headers"
extends: common
default_size: 10
unpaged: all
body: $items
headers:
  X-Pagination-CurrentPage: $page
  X-Pagination-TotalPages: $total_pages
  X-Pagination-TotalResults: $total
  X-Pagination-PageSize: $size
  Link: $link
unpaged_headers:
  X-Pagination-CurrentPage: null
  X-Pagination-TotalPages: null
  X-Pagination-TotalResults: null
  X-Pagination-PageSize: null
