global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yaml]

scrape_configs:
  - job_name: pagegate
    static_configs:
      # Each node's admin port. These are the names in the Compose file.
      - targets: ["node-a:9090", "node-b:9090"]
