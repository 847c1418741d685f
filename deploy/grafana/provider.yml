apiVersion: 1
providers:
  - name: Ovenbird
    type: file
    options:
      path: /etc/grafana/dashboards
