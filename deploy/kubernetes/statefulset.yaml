# A StatefulSet, because an instance keeps its stores and its identity in the consumer group on its
# volume. After a crash it takes up its old place in the group, with little to restore.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: ovenbird
spec:
  serviceName: ovenbird-peers
  replicas: 2
  podManagementPolicy: Parallel
  selector:
    matchLabels:
      app.kubernetes.io/name: ovenbird
  template:
    metadata:
      labels:
        app.kubernetes.io/name: ovenbird
      annotations:
        prometheus.io/scrape: "true"
        prometheus.io/port: "8080"
    spec:
      automountServiceAccountToken: false
      # Kubernetes would add variables named after the Service, which look like settings.
      enableServiceLinks: false
      terminationGracePeriodSeconds: 60
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        runAsGroup: 10001
        fsGroup: 10001
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile:
          type: RuntimeDefault
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: ovenbird
      containers:
        - name: ovenbird
          image: ovenbird
          ports:
            - name: http
              containerPort: 8080
          envFrom:
            - configMapRef:
                name: ovenbird
            # Credentials for Kafka and the registry, as further variables.
            - secretRef:
                name: ovenbird-credentials
                optional: true
          env:
            - name: POD_NAME
              valueFrom:
                fieldRef:
                  fieldPath: metadata.name
            # A name that outlives the pod's address: peers learn it only at a rebalance.
            - name: OVENBIRD_HTTP_ADVERTISED
              value: $(POD_NAME).ovenbird-peers:8080
          # Liveness holds through a restore of any length, so this covers only the JVM's start.
          startupProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 2
            failureThreshold: 60
          livenessProbe:
            httpGet: {path: /health/live, port: http}
            periodSeconds: 10
            timeoutSeconds: 5
          readinessProbe:
            httpGet: {path: /health/ready, port: http}
            periodSeconds: 5
            timeoutSeconds: 5
          # 512 MiB of heap, 128 MiB for RocksDB, and the JVM's own. No CPU limit: throttling
          # would stretch replans while a transaction is open.
          resources:
            requests: {cpu: "1", memory: 1Gi}
            limits: {memory: 1Gi}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - {name: state, mountPath: /var/lib/ovenbird}
            - {name: tmp, mountPath: /tmp}
      volumes:
        # RocksDB unpacks its native library here.
        - name: tmp
          emptyDir: {}
  volumeClaimTemplates:
    - metadata:
        name: state
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: {storage: 10Gi}
