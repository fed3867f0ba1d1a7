# Every role reads this one file. All keys are in docs/configuration.md.
server:
  host: 0.0.0.0
  port: 8080
kafka:
  bootstrap-servers: kafka:9092
  partitions: 6
  replication: 1
index:
  type: milvus
  uri: http://milvus:19530
sources:
  documents:
    type: folder
    path: /documents
    readers: [everyone]
