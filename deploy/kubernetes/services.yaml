# For people and controllers: any ready instance answers for any line.
apiVersion: v1
kind: Service
metadata:
  name: ovenbird
spec:
  selector:
    app.kubernetes.io/name: ovenbird
  ports:
    - {name: http, port: 8080, targetPort: http}
---
# For instances to reach each other by name, ready or not.
apiVersion: v1
kind: Service
metadata:
  name: ovenbird-peers
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    app.kubernetes.io/name: ovenbird
  ports:
    - {name: http, port: 8080, targetPort: http}
