apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: cutnode
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: cutnode}
