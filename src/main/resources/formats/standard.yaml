description: "page and limit; {data, page, limit, total, total_pages}"
extends: common
below_first: first
body: {data: $items, page: $page, limit: $size, total: $total, total_pages: $total_pages}
headers: {Link: $link}
error_body: {error: $message, timestamp: $timestamp, code: $code, parameter: $parameter}
messages:
  size_too_small: Limit must be greater than 0
  size_too_large: Limit cannot exceed $max_size
