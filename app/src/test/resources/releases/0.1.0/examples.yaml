kafka:     { bootstrap-servers: "broker:9092" }          # absent: embedded broker
index:     { type: milvus, uri: "http://milvus:19530" }  # absent: embedded Lucene
embedding: { provider: openai, base-url: "http://ollama:11434/v1", model: nomic-embed-text, api-key: "${KEY}" }
chat:      { provider: openai, base-url: "http://ollama:11434/v1", model: llama3.2 }  # absent: answers are quotations
sources:
  handbook: { type: folder, path: ./handbook, readers: [everyone] }
---
kafka:
  bootstrap-servers: "broker-1:9093,broker-2:9093"
  security.protocol: SASL_SSL
  sasl.mechanism: SCRAM-SHA-512
  sasl.jaas.config: ${KAFKA_JAAS}
  ssl.truststore.location: /etc/freshet/ca.p12
---
eval: { questions: golden.yaml, baseline: baseline.json, every: 1d }
---
embedding: { provider: openai, base-url: "http://ollama:11434/v1", model: nomic-embed-text }
---
embedding: { provider: bedrock, model: "amazon.titan-embed-text-v2:0", region: eu-west-1 }
---
chat: { provider: openai, base-url: "http://ollama:11434/v1", model: llama3.2 }
---
rerank: { provider: cohere, base-url: "https://api.cohere.com/v2", model: rerank-v3.5, api-key: "${COHERE_KEY}" }
---
tags:
  type:
    runbook: { id: "*runbooks/*", title: "*runbook*", labels: runbook }
  service:
    payments: { project: PAY, repository: "acme/payments*", aliases: [checkout] }
---
server: { public-url: "https://freshet.example.com" }
sign-in:
  oidc:
    issuer: https://login.example.com/realms/staff
    client-id: freshet
    client-secret: ${OIDC_SECRET}
    admin-role: freshet-admins
---
slack: { signing-secret: "${SLACK_SIGNING_SECRET}", bot-token: "${SLACK_BOT_TOKEN}" }
---
sources:
  handbook: { type: folder, path: ./handbook, readers: ["group:staff"] }
---
sources:
  wiki:
    type: confluence
    url: https://acme.atlassian.net
    user: freshet@example.com
    token: ${CONFLUENCE_TOKEN}
    spaces: [ENG, OPS]
    accounts-file: atlassian-accounts.csv
---
sources:
  support:
    type: postgres
    host: db
    database: support
    user: freshet
    password: ${DB_PASSWORD}
    tables:
      public.articles: { title: subject, columns: [subject, body], readers: [everyone] }
      public.cases: { url: "https://support.example.com/cases/{id}", readers-column: visible_to }
    catalogue: { exclude: ["audit.*"], readers: ["group:engineering"] }
---
sources:
  drive:
    type: drive
    key-file: freshet-service-account.json
    user: knowledge@example.com
    admin: directory-reader@example.com
    shared-drives: [0AFk3x9QpLmN2Uk9PVA]
---
sources:
  handbook:
    type: folder
    path: ./handbook
    base-url: https://wiki.example.com/handbook
    exclude: [drafts/, "*.csv"]
    readers: ["group:staff"]
---
sources:
  runbooks:
    type: git
    url: https://gitlab.example.com/ops/runbooks.git
    token: ${GITLAB_TOKEN}
    branches: [main, "release/*"]
    exclude: [vendor/]
    readers: ["group:ops"]
---
sources:
  code:
    type: github
    token: ${GITHUB_TOKEN}
    repositories: [acme/payments, acme/runbooks]
    accounts-file: github-accounts.csv
    webhook-secret: ${GITHUB_WEBHOOK_SECRET}
---
sources:
  tickets:
    type: jira
    url: https://acme.atlassian.net
    user: freshet@example.com
    token: ${JIRA_TOKEN}
    projects: [PAY, OPS]
    accounts-file: atlassian-accounts.csv
    webhook-secret: ${JIRA_WEBHOOK_SECRET}
---
sources:
  production: { type: newrelic, account: 1234567, api-key: "${NEW_RELIC_KEY}", readers: ["group:engineering"] }
---
sources:
  notes: { type: notion, token: "${NOTION_TOKEN}", readers: ["group:staff"] }
---
sources:
  billing:
    type: postgres
    host: db
    database: billing
    user: freshet
    password: ${DB_PASSWORD}
    readers: ["group:finance"]
    tables:
      public.plans: { title: name }
---
sources:
  intranet:
    type: sharepoint
    url: https://acme.sharepoint.com
    tenant: acme.onmicrosoft.com
    client-id: 6f1c2d3e-0000-4000-8000-123456789abc
    certificate-file: freshet.pem
    sites: [/, /sites/engineering]
    onedrives: [ada@example.com]
---
sources:
  billing:
    type: sqlserver
    host: db
    database: billing
    user: freshet
    password: ${DB_PASSWORD}
    tls: verify
    readers: ["group:finance"]
    tables:
      dbo.Plans: { title: Name }
---
sources:
  manual:
    type: web
    start-urls: [https://docs.example.com/manual/]
    sitemap: https://docs.example.com/sitemap.xml
    poll-interval: 6h
---
rerank: { provider: onnx, path: model }
---
chat: { provider: bedrock, model: any, region: eu-west-1 }
---
chat: { provider: anthropic, base-url: 'https://example.com', model: any, api-key: key }
---
embedding: { provider: builtin }
index: { type: lucene }
---
chunker: { strategy: structure }
search: { fusion: scores }
---
chunker: { strategy: semantic }
search: { fusion: rrf }
---
chunker: { strategy: recursive }
---
chunker: { strategy: fixed }
---
sources: { code: { type: git, url: 'ssh://git@example.com/code.git', ssh-key: golden.yaml, known-hosts: golden.yaml } }
