global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

scrape_configs:
  # List every instance: each reports only the lines that it holds.
  - job_name: ovenbird
    static_configs:
      - targets: [ovenbird:8080]
