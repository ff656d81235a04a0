# Header pagination for the service that calls itself "web". Every other caller gets the upstream's
# own answer until it is ready too. It runs against the demo's legacy API.
upstream: ${UPSTREAM:-http://127.0.0.1:3000}

routes:
  - path: /api/orders
    when: {headers: {X-Service-Name: web}}
    format: headers
