# A client whose first page is 0, and which sends pageIndex and pageSize. It runs against the demo's legacy API.
upstream: ${UPSTREAM:-http://127.0.0.1:3000}

format:
  extends: standard
  first_page: 0
  page_params: [pageIndex]
  size_params: [pageSize]
  below_first: reject
  body: {rows: $items, pageIndex: $page, pageCount: $total_pages, rowCount: $total}

routes:
  - path: /api/orders
