description: "page or cursor, and limit; {success, data: {items, pagination}}"
extends: common
body:
  success: true
  data:
    items: $items
    pagination:
      page: $page
      limit: $size
      total: $total
      total_pages: $total_pages
      has_next: $has_next
      has_prev: $has_prev
      next_cursor: $next_cursor?
      prev_cursor: $prev_cursor?
