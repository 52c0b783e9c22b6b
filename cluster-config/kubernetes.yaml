# A cluster on Kubernetes. docs/cluster.md says how to make its image and its two secrets, and what has been tested.
apiVersion: v1
kind: ConfigMap
metadata:
  name: agopec
data:
  cluster.json: |
    {
      "clusterId": "agopec",
      "redis": "redis:6379",
      "redisPasswordFile": "/secrets/redis.password",
      "redisAuthority": "/secrets/ca.crt",
      "certificate": "/secrets/silo.crt",
      "key": "/secrets/silo.key",
      "authority": "/secrets/ca.crt",
      "http": "0.0.0.0:8080",
      "httpTokenFile": "/secrets/http.token",
      "probeSeconds": 3,
      "logFormat": "json"
    }
---
apiVersion: v1
kind: Service
metadata:
  name: redis
spec:
  clusterIP: None
  selector: { app: agopec-redis }
  ports: [{ name: redis, port: 6379 }]
---
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: redis
spec:
  serviceName: redis
  replicas: 1
  selector:
    matchLabels: { app: agopec-redis }
  template:
    metadata:
      labels: { app: agopec-redis }
    spec:
      automountServiceAccountToken: false
      securityContext:
        { runAsNonRoot: true, runAsUser: 999, runAsGroup: 999, fsGroup: 999, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: redis
          image: redis:7
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          command:
            - sh
            - -c
            - >-
              echo "requirepass `cat /secrets/redis.password`" > /data/password.conf &&
              exec redis-server /data/password.conf --port 0 --tls-port 6379 --bind 0.0.0.0 --tls-auth-clients no
              --tls-cert-file /secrets/redis.crt --tls-key-file /secrets/redis.key
              --dir /data --appendonly yes --appendfsync always --maxmemory-policy noeviction
          readinessProbe:
            exec:
              command: [sh, -c, "REDISCLI_AUTH=`cat /secrets/redis.password` redis-cli --tls --cacert /secrets/ca.crt -p 6379 ping | grep -q PONG"]
            periodSeconds: 5
            timeoutSeconds: 3
          volumeMounts:
            - { name: secrets, mountPath: /secrets, readOnly: true }
            - { name: studies, mountPath: /data }
      volumes:
        - name: secrets
          secret: { secretName: agopec-redis, defaultMode: 288 }
  volumeClaimTemplates:
    - metadata:
        name: studies
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 10Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: agopec
spec:
  selector: { app: agopec-silo }
  ports: [{ name: http, port: 8080 }]
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: agopec-silo
spec:
  replicas: 3
  selector:
    matchLabels: { app: agopec-silo }
  template:
    metadata:
      labels: { app: agopec-silo }
    spec:
      automountServiceAccountToken: false
      # Service links would set AGOPEC_PORT, which is one of the silo's settings.
      enableServiceLinks: false
      # The pod's own process is then process 1, so the silo can end itself when it is voted dead.
      shareProcessNamespace: true
      # On SIGTERM a silo saves its runs and hands them over.
      terminationGracePeriodSeconds: 40
      securityContext:
        { runAsNonRoot: true, runAsUser: 1654, runAsGroup: 1654, fsGroup: 1654, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: silo
          image: agopec
          imagePullPolicy: IfNotPresent
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          args: [silo, --cluster, /settings/cluster.json]
          env:
            - name: AGOPEC_ADDRESS
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            - name: AGOPEC_WORKERS
              valueFrom:
                resourceFieldRef: { resource: requests.cpu }
          resources:
            requests: { cpu: "2", memory: 1Gi }
            limits: { memory: 4Gi }
          startupProbe:
            httpGet: { path: /healthz, port: 8080 }
            periodSeconds: 3
            failureThreshold: 60
          readinessProbe:
            httpGet: { path: /healthz, port: 8080 }
            periodSeconds: 5
            timeoutSeconds: 3
          # A silo rides out an outage of Redis, which fails /healthz, so only one that serves nothing is restarted.
          livenessProbe:
            httpGet: { path: /, port: 8080 }
            periodSeconds: 10
            timeoutSeconds: 5
            failureThreshold: 6
          volumeMounts:
            - { name: secrets, mountPath: /secrets, readOnly: true }
            - { name: settings, mountPath: /settings, readOnly: true }
      volumes:
        - name: secrets
          secret: { secretName: agopec-silo, defaultMode: 288 }
        - name: settings
          configMap: { name: agopec }
