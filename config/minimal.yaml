# One list, in the standard format. Try it with:
#   pagegate demo --legacy-only --listen 127.0.0.1:3000
#   pagegate serve --config config/minimal.yaml
upstream: ${UPSTREAM:-http://127.0.0.1:3000}

routes:
  - path: /api/orders
    default_sort: -created_at
    includes:
      store: {from: /api/stores, local: store_id}
