# Most lists take limit, 20 by default. Two older ones take page_size, 50 by default, and their
# clients expect the rows under "logs".
upstream: ${UPSTREAM:-http://127.0.0.1:3000}

routes:
  - path: /api/flows
  - path: /api/flows/{id}/versions
    default_sort: -created_at

  - path: /api/prompts
    fields:
      # ?provider=openai filters, as does ?filter[provider]=openai.
      provider: {param: provider}
      name: {}
      created_at: {type: timestamp}

  - path: /api/logs/api
    format: &logs
      size_params: [page_size]
      default_size: 50
      body: {logs: $items, page: $page, page_size: $size, total: $total, total_pages: $total_pages}
  - path: /api/logs/audit
    format: *logs
