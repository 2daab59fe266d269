# One address for all the replicas. It balances connections, so one channel uses one replica.
apiVersion: v1
kind: Service
metadata:
  name: cutnode
spec:
  selector: {app.kubernetes.io/name: cutnode}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc, appProtocol: kubernetes.io/h2c}
---
# A DNS name that lists the ready replicas, for a proxy or a client that balances single calls.
apiVersion: v1
kind: Service
metadata:
  name: cutnode-replicas
spec:
  clusterIP: None
  selector: {app.kubernetes.io/name: cutnode}
  ports:
    - {name: grpc, port: 50051, targetPort: grpc, appProtocol: kubernetes.io/h2c}
