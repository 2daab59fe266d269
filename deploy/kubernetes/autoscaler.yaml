apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: cutnode
spec:
  scaleTargetRef: {apiVersion: apps/v1, kind: Deployment, name: cutnode}
  minReplicas: 2
  maxReplicas: 16
  # Idle workers park, so processor time follows the load.
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: {type: Utilization, averageUtilization: 70}
  behavior:
    # A replica that ends takes its table with it.
    scaleDown: {stabilizationWindowSeconds: 600}
