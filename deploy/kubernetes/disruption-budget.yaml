apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: ovenbird
spec:
  maxUnavailable: 1
  # No pod is ready during an outage of Kafka, and that must not block a node's drain.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: ovenbird
