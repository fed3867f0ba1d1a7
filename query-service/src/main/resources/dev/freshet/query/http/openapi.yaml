openapi: 3.1.0
info:
  title: Freshet
  version: '1'
  description: Reading and Feedback take any token of the workspace; the rest needs an admin token. Responses may gain fields.
  license: {name: Apache-2.0, identifier: Apache-2.0}
security: [{bearer: []}]
paths:
  /v1/search:
    post:
      operationId: search
      tags: [Reading]
      summary: Find passages
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [query]
              properties:
                query: {type: string, minLength: 1, maxLength: 10000}
                limit: {type: integer, minimum: 1, maximum: 200, default: 8}
                mode: {type: string, enum: [hybrid, keyword, vector]}
                parents: {type: boolean, default: false}
                rerank: {type: boolean, description: Have the rerank model order the results. Slower.}
                correct: {type: boolean, description: 'Correct typos. Default: only in hybrid mode.'}
                filters: {$ref: '#/components/schemas/Filters'}
                inferFilters: {type: boolean, default: true, description: Read filters out of the words.}
                explain: {type: boolean, default: false}
                log: {type: boolean, default: true, description: False keeps it out of the search log.}
                generation: {type: integer, minimum: 1, description: 'For admins: one that does not serve.'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                required: [results]
                properties:
                  results: {type: array, items: {$ref: '#/components/schemas/Result'}}
                  inferredFilters: {type: array, items: {$ref: '#/components/schemas/InferredFilter'}}
                  correctedQuery: {type: [string, 'null'], description: 'What was searched for, if the query had typos.'}
                  matched: {type: boolean, description: False if the results are only the nearest of many that are far.}
                  warnings: {type: array, items: {type: string}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/ask:
    post:
      operationId: ask
      tags: [Reading]
      summary: Answer a question, with citations
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [question]
              properties:
                question: {type: string, minLength: 1, maxLength: 10000}
                history:
                  type: array
                  items:
                    type: object
                    required: [role, content]
                    properties:
                      role: {type: string, enum: [user, assistant]}
                      content: {type: string}
                  maxItems: 100
                correct: {type: boolean, default: true, description: Correct typos.}
                filters: {$ref: '#/components/schemas/Filters'}
                inferFilters: {type: boolean, default: true, description: Read filters out of the words.}
                explain: {type: boolean, default: false}
                log: {type: boolean, default: true, description: False keeps it out of the search log.}
                generation: {type: integer, minimum: 1, description: 'For admins: one that does not serve.'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Answer'}
            text/event-stream:
              schema: {type: string, description: 'token events, perhaps a restart, and then done with the Answer.'}
        default: {$ref: '#/components/responses/Problem'}
  /v1/documents:
    get:
      operationId: getDocument
      tags: [Reading]
      summary: Read a whole document
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      - {$ref: '#/components/parameters/id'}
      - {$ref: '#/components/parameters/source'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                allOf:
                - {$ref: '#/components/schemas/Origin'}
                - type: object
                  required: [text, chunks]
                  properties:
                    text: {type: string}
                    chunks:
                      type: array
                      items:
                        allOf:
                        - {$ref: '#/components/schemas/Place'}
                        - type: object
                          required: [text]
                          properties:
                            text: {type: string}
        default: {$ref: '#/components/responses/Problem'}
    post:
      operationId: pushDocuments
      tags: [Writing]
      summary: Push one document, or one a line
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Document'}
          application/x-ndjson:
            schema: {type: string}
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Accepted'}
        default: {$ref: '#/components/responses/Problem'}
    delete:
      operationId: deleteDocument
      tags: [Writing]
      summary: Delete a pushed document
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      - {$ref: '#/components/parameters/id'}
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Accepted'}
        default: {$ref: '#/components/responses/Problem'}
  /v1/filters:
    get:
      operationId: listFilters
      tags: [Reading]
      summary: List the values to filter by
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  sources: {type: array, items: {$ref: '#/components/schemas/Count'}}
                  types: {type: array, items: {$ref: '#/components/schemas/Count'}}
                  services: {type: array, items: {$ref: '#/components/schemas/Count'}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/status:
    get:
      operationId: getStatus
      tags: [Reading]
      summary: Count documents, and tell whether the pipeline is idle
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Status'}
        default: {$ref: '#/components/responses/Problem'}
  /v1/me:
    get:
      operationId: getMe
      tags: [Reading]
      summary: Tell who is signed in
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                required: [user, admin, workspaces]
                properties:
                  user: {type: string}
                  admin: {type: boolean}
                  workspaces: {type: array, items: {type: string}}
                  csrfToken: {type: [string, 'null']}
        default: {$ref: '#/components/responses/Problem'}
  /v1/feedback:
    post:
      operationId: sendFeedback
      tags: [Feedback]
      summary: Vote on an answer
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [question, helpful]
              additionalProperties: false
              properties:
                question: {type: string, minLength: 1, maxLength: 10000}
                helpful: {type: boolean}
                comment: {type: string, maxLength: 4000}
                suggestedEdit: {type: string, maxLength: 4000}
                documents: {type: array, items: {$ref: '#/components/schemas/DocumentName'}, maxItems: 20}
      responses:
        '204': {description: Done}
        default: {$ref: '#/components/responses/Problem'}
  /v1/clicks:
    post:
      operationId: countClick
      tags: [Feedback]
      summary: Count a citation as opened
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              allOf:
              - {$ref: '#/components/schemas/DocumentName'}
              - type: object
                required: [answerId]
                properties:
                  answerId: {type: string}
      responses:
        '204': {description: Done}
        default: {$ref: '#/components/responses/Problem'}
  /v1/files:
    post:
      operationId: pushFile
      tags: [Writing]
      summary: Push a file
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      - {$ref: '#/components/parameters/id'}
      - {name: readers, in: query, schema: {type: array, items: {type: string}}}
      - {name: title, in: query, schema: {type: string}}
      - {name: url, in: query, schema: {type: string}}
      requestBody:
        required: true
        content:
          application/octet-stream:
            schema: {type: string, format: binary}
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Accepted'}
        default: {$ref: '#/components/responses/Problem'}
  /v1/webhooks/{name}:
    post:
      operationId: takeWebhook
      tags: [Writing]
      summary: Take a source's signed webhook
      security: []
      parameters:
      - {name: name, in: path, required: true, schema: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$'}}
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: object}
      responses:
        '202': {description: Accepted}
        default: {$ref: '#/components/responses/Problem'}
  /v1/tokens:
    post:
      operationId: issueToken
      tags: [Access]
      summary: Issue a token
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [user]
              additionalProperties: false
              properties:
                user: {type: string, minLength: 1}
                groups: {type: array, items: {type: string}}
                workspaces: {type: array, items: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$'}}
                admin: {type: boolean}
                expiresAt: {type: string, format: date-time}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                required: [id, token]
                properties:
                  id: {type: string}
                  token: {type: string}
        default: {$ref: '#/components/responses/Problem'}
    get:
      operationId: listTokens
      tags: [Access]
      summary: List tokens and browser sessions
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  tokens:
                    type: array
                    items:
                      type: object
                      properties:
                        id: {type: string}
                        user: {type: string}
                        groups: {type: array, items: {type: string}}
                        workspaces: {type: array, items: {type: string}}
                        admin: {type: boolean}
                        session: {type: boolean}
                        createdAt: {type: string, format: date-time}
                        expiresAt: {type: [string, 'null'], format: date-time}
        default: {$ref: '#/components/responses/Problem'}
  /v1/tokens/{id}:
    delete:
      operationId: revokeToken
      tags: [Access]
      summary: Revoke a token, and the sessions begun with it
      parameters:
      - {name: id, in: path, required: true, schema: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$'}}
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '204': {description: Done}
        default: {$ref: '#/components/responses/Problem'}
  /v1/groups:
    put:
      operationId: setGroup
      tags: [Access]
      summary: Set a group's members
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name, members]
              properties:
                name: {type: string, minLength: 1}
                members: {type: array, items: {type: string}}
      responses:
        '204': {description: Done}
        default: {$ref: '#/components/responses/Problem'}
    get:
      operationId: listGroups
      tags: [Access]
      summary: List groups
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  groups:
                    type: array
                    items:
                      type: object
                      properties:
                        name: {type: string}
                        members: {type: array, items: {type: string}}
                        source: {type: [string, 'null']}
        default: {$ref: '#/components/responses/Problem'}
  /auth/session:
    post:
      operationId: signIn
      tags: [Access]
      summary: Trade a token for a session's cookie
      responses:
        '204': {description: Done}
        default: {$ref: '#/components/responses/Problem'}
    delete:
      operationId: signOut
      tags: [Access]
      summary: End the session
      responses:
        '204': {description: Done}
        default: {$ref: '#/components/responses/Problem'}
  /auth/options:
    get:
      operationId: getSignInOptions
      tags: [Access]
      summary: Tell how to sign in
      security: []
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  openIdLogin: {type: [string, 'null']}
        default: {$ref: '#/components/responses/Problem'}
  /v1/sources:
    get:
      operationId: listSources
      tags: [Operating]
      summary: List sources
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  sources:
                    type: array
                    items:
                      type: object
                      properties:
                        name: {type: string}
                        type: {type: string}
                        location: {type: string}
                        state: {type: string}
                        documents: {type: integer}
                        lastSyncAt: {type: [string, 'null'], format: date-time}
                        lastError: {type: [string, 'null']}
                        heldDeletions: {type: integer}
                        changesSeenAt: {type: [string, 'null'], format: date-time}
                        permissionsConfirmedAt: {type: [string, 'null'], format: date-time}
                        overdueAt: {type: [string, 'null'], format: date-time}
                        waitingFor: {type: [string, 'null']}
                        failingParts: {type: integer}
                        accountsWithoutAddress: {type: integer}
                        someAccountsWithoutAddress: {type: array, items: {type: string}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/sources/{name}:
    delete:
      operationId: removeSource
      tags: [Operating]
      summary: Delete a source's documents
      parameters:
      - {name: name, in: path, required: true, schema: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$'}}
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '202': {description: Accepted}
        default: {$ref: '#/components/responses/Problem'}
  /v1/sources/{name}/sync:
    post:
      operationId: syncSource
      tags: [Operating]
      summary: Scan a source now
      parameters:
      - {name: name, in: path, required: true, schema: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$'}}
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              properties:
                full: {type: boolean}
      responses:
        '202': {description: Accepted}
        default: {$ref: '#/components/responses/Problem'}
  /v1/sources/{name}/confirm-deletions:
    post:
      operationId: confirmDeletions
      tags: [Operating]
      summary: Let through the deletions that a source holds back
      parameters:
      - {name: name, in: path, required: true, schema: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$'}}
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                type: object
                properties:
                  deletions: {type: integer}
        default: {$ref: '#/components/responses/Problem'}
  /v1/sources/{name}/check:
    post:
      operationId: checkSource
      tags: [Operating]
      summary: Try a source's credentials and rights
      parameters:
      - {name: name, in: path, required: true, schema: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$'}}
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  ok: {type: boolean}
                  checks:
                    type: array
                    items:
                      type: object
                      properties:
                        what: {type: string}
                        ok: {type: boolean}
                        detail: {type: string}
        default: {$ref: '#/components/responses/Problem'}
  /v1/failures:
    get:
      operationId: listFailures
      tags: [Operating]
      summary: List what could not be indexed
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 10000, default: 100}}
      - {name: skipped, in: query, schema: {type: boolean}}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  total: {type: integer}
                  failures:
                    type: array
                    items:
                      type: object
                      properties:
                        key: {type: string}
                        stage: {type: string}
                        cause: {type: string}
                        at: {type: string, format: date-time}
                        source: {type: [string, 'null']}
                        documentId: {type: [string, 'null']}
        default: {$ref: '#/components/responses/Problem'}
  /v1/failures/retry:
    post:
      operationId: retryFailures
      tags: [Operating]
      summary: Try one failure again, or all
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                key: {type: string}
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema:
                type: object
                properties:
                  retried: {type: integer}
        default: {$ref: '#/components/responses/Problem'}
  /v1/pipeline:
    get:
      operationId: getPipeline
      tags: [Operating]
      summary: Read each stage's position, lag and waiting time
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  at: {type: string, format: date-time}
                  stages:
                    type: array
                    items:
                      allOf:
                      - {$ref: '#/components/schemas/Stage'}
                      - type: object
                        properties:
                          input: {type: string}
                          position: {type: integer}
                          waitingMillis: {type: integer}
        default: {$ref: '#/components/responses/Problem'}
  /v1/topics:
    get:
      operationId: listTopics
      tags: [Operating]
      summary: List topics
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  topics:
                    type: array
                    items:
                      type: object
                      properties:
                        name: {type: string}
                        partitions: {type: integer}
                        offsets: {type: integer}
                        bytes: {type: [integer, 'null']}
                  stages: {type: array, items: {$ref: '#/components/schemas/Stage'}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/topics/{name}/records:
    get:
      operationId: tailTopic
      tags: [Operating]
      summary: Read a topic's last records
      parameters:
      - {name: name, in: path, required: true, schema: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$'}}
      - {$ref: '#/components/parameters/workspace'}
      - {name: limit, in: query, schema: {type: integer, minimum: 1, maximum: 1000, default: 10}}
      - {name: from, in: query, schema: {type: array, items: {type: integer, minimum: 0}}}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  records: {type: array, items: {$ref: '#/components/schemas/Record'}}
                  next: {type: array, items: {type: integer}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/trace:
    get:
      operationId: traceDocument
      tags: [Operating]
      summary: Read a document's records in each topic
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      - {$ref: '#/components/parameters/id'}
      - {$ref: '#/components/parameters/source'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  records: {type: array, items: {$ref: '#/components/schemas/Record'}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/rebuild:
    get:
      operationId: listGenerations
      tags: [Operating]
      summary: List generations
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Catalog'}
        default: {$ref: '#/components/responses/Problem'}
    post:
      operationId: rebuild
      tags: [Operating]
      summary: Start, decide or undo a rebuild
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                action: {type: string, enum: [start, trial, switch, cancel, rollback, drop], default: start}
                chunker:
                  type: object
                  required: [strategy, maxTokens]
                  properties:
                    strategy: {type: string, enum: [structure, recursive, fixed, semantic]}
                    maxTokens: {type: integer, minimum: 1, maximum: 8192}
      responses:
        '202':
          description: Accepted
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Catalog'}
        default: {$ref: '#/components/responses/Problem'}
  /v1/audit:
    post:
      operationId: audit
      tags: [Operating]
      summary: Compare the index with the topics
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: false
        content:
          application/json:
            schema:
              type: object
              additionalProperties: false
              properties:
                repair: {type: boolean}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  clean: {type: boolean}
                  documents: {type: integer}
                  chunks: {type: integer}
                  missing: {type: integer}
                  stale: {type: integer}
                  orphaned: {type: integer}
        default: {$ref: '#/components/responses/Problem'}
  /v1/insights:
    get:
      operationId: getInsights
      tags: [Insights]
      summary: Sum up questions and feedback
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      - {name: days, in: query, schema: {type: integer, minimum: 1, maximum: 365, default: 30}}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  searchLog: {type: boolean}
                  totals: {$ref: '#/components/schemas/Totals'}
                  helpful: {type: integer}
                  unhelpful: {type: integer}
                  days:
                    type: array
                    items:
                      allOf:
                      - {$ref: '#/components/schemas/Totals'}
                      - type: object
                        properties:
                          day: {type: string, format: date}
                  topQuestions: {type: array, items: {$ref: '#/components/schemas/Asked'}}
                  unanswered: {type: array, items: {$ref: '#/components/schemas/Asked'}}
                  flagged:
                    type: array
                    items:
                      allOf:
                      - {$ref: '#/components/schemas/CitedDocument'}
                      - type: object
                        properties:
                          votes: {type: integer}
                          helpful: {type: integer}
                  comments:
                    type: array
                    items:
                      type: object
                      properties:
                        at: {type: string, format: date-time}
                        user: {type: string}
                        question: {type: string}
                        helpful: {type: boolean}
                        comment: {type: [string, 'null']}
                        suggestedEdit: {type: [string, 'null']}
                        documents: {type: array, items: {type: string}}
        default: {$ref: '#/components/responses/Problem'}
  /v1/insights/stale:
    get:
      operationId: listStaleDocuments
      tags: [Insights]
      summary: List stale documents, most cited first
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  total: {type: integer}
                  documents:
                    type: array
                    items:
                      allOf:
                      - {$ref: '#/components/schemas/CitedDocument'}
                      - type: object
                        properties:
                          reason: {type: string}
        default: {$ref: '#/components/responses/Problem'}
  /v1/eval/judge:
    post:
      operationId: judgeAnswer
      tags: [Insights]
      summary: Have the chat model compare an answer with the expected one
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [question, expected, given]
              properties:
                question: {type: string}
                expected: {type: string}
                given: {type: string}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema:
                type: object
                properties:
                  correct: {type: [boolean, 'null']}
        default: {$ref: '#/components/responses/Problem'}
  /mcp:
    post:
      operationId: mcp
      tags: [Reading]
      summary: Take a message of the Model Context Protocol
      parameters:
      - {$ref: '#/components/parameters/workspace'}
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [jsonrpc, method]
              properties:
                jsonrpc: {type: string, enum: ['2.0']}
                id: {type: integer}
                method: {type: string, examples: [tools/list]}
                params: {type: object}
      responses:
        '200':
          description: Done
          content:
            application/json:
              schema: {type: object}
        default: {$ref: '#/components/responses/Problem'}
        '202': {description: A notification was taken}
        '400': {description: Not a message of the protocol}
        '415': {description: Not JSON}
components:
  securitySchemes:
    bearer: {type: http, scheme: bearer, description: 'One of Freshet''s tokens, or a JWT from the OpenID Connect provider.'}
  parameters:
    workspace: {name: workspace, in: query, schema: {type: string, default: default, pattern: '^(\*|[A-Za-z0-9][A-Za-z0-9_.-]{0,63})$', description: 'Where a route
          only reads, * stands for all of yours.'}}
    id: {name: id, in: query, required: true, schema: {type: string, minLength: 1}}
    source: {name: source, in: query, schema: {type: string, default: push, pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$'}}
  responses:
    Problem:
      description: An RFC 9457 problem. 429 and 503 come with Retry-After.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
  schemas:
    Problem:
      type: object
      required: [type, title, status, detail]
      properties:
        type: {type: string}
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
    Values:
      description: One value, or a list of which any may match.
      anyOf: [{type: string}, {type: array, items: {type: string}}]
    Filters:
      type: object
      additionalProperties: false
      properties:
        source: {$ref: '#/components/schemas/Values'}
        type: {$ref: '#/components/schemas/Values'}
        author: {$ref: '#/components/schemas/Values'}
        section: {$ref: '#/components/schemas/Values'}
        project: {$ref: '#/components/schemas/Values'}
        space: {$ref: '#/components/schemas/Values'}
        repository: {$ref: '#/components/schemas/Values'}
        branch: {$ref: '#/components/schemas/Values'}
        database: {$ref: '#/components/schemas/Values'}
        service: {$ref: '#/components/schemas/Values'}
        updatedAfter: {type: string, examples: ['2025-03-01'], description: 'ISO 8601, inclusive.'}
        updatedBefore: {type: string, description: 'ISO 8601, exclusive.'}
        metadata: {type: object}
    Origin:
      type: object
      required: [id, source, workspace, title, type]
      properties:
        id: {type: string}
        source: {type: string}
        workspace: {type: string}
        title: {type: string}
        url: {type: [string, 'null']}
        type: {type: string}
        authors: {type: array, items: {type: string}}
        createdAt: {type: [string, 'null'], format: date-time}
        updatedAt: {type: [string, 'null'], format: date-time}
        archived: {type: boolean}
        metadata: {type: object}
    Place:
      type: object
      required: [section]
      properties:
        section: {type: string}
        sectionPath: {type: array, items: {type: string}}
        page: {type: [integer, 'null']}
        lastPage: {type: [integer, 'null']}
        line: {type: [integer, 'null']}
        lastLine: {type: [integer, 'null']}
    Match:
      type: [object, 'null']
      properties:
        rank: {type: integer}
        score: {type: number}
    Result:
      allOf:
      - {$ref: '#/components/schemas/Origin'}
      - {$ref: '#/components/schemas/Place'}
      - type: object
        required: [text, score]
        properties:
          text: {type: string}
          readableText: {type: string, description: Only if the text has HTML or template tags. Markdown without them.}
          score: {type: number}
          parent: {type: string}
          explanation:
            type: object
            properties:
              keyword: {$ref: '#/components/schemas/Match'}
              vector: {$ref: '#/components/schemas/Match'}
              steps:
                type: array
                items:
                  type: object
                  properties:
                    reason: {type: string}
                    change: {type: number}
    Citation:
      allOf:
      - {$ref: '#/components/schemas/Origin'}
      - {$ref: '#/components/schemas/Place'}
      - type: object
        required: [n, quote]
        properties:
          n: {type: integer}
          quote: {type: string, description: Stands verbatim in the document.}
          text: {type: string}
          readableQuote: {type: string}
          readableText: {type: string}
    InferredFilter:
      type: object
      required: [phrase, filter, values, applied]
      properties:
        phrase: {type: string}
        filter: {type: string}
        values: {type: array, items: {type: string}}
        applied: {type: boolean}
    Answer:
      type: object
      required: [id, answer, answered, citations]
      properties:
        id: {type: string}
        answer: {type: string}
        answered: {type: boolean}
        quoted: {type: boolean}
        cached: {type: boolean}
        confidence: {type: number, minimum: 0, maximum: 1}
        citations: {type: array, items: {$ref: '#/components/schemas/Citation'}}
        unsupported:
          type: array
          description: Numbers, dates and identifiers that a chat model wrote, and that the cited passages do not have.
          items:
            type: object
            properties:
              text: {type: string}
              sentence: {type: string}
              citations: {type: array, items: {type: integer}}
        nearest: {type: array, items: {$ref: '#/components/schemas/Result'}}
        nearMiss: {type: boolean, description: Whether the nearest passages are worth showing.}
        correctedQuery: {type: [string, 'null']}
        inferredFilters: {type: array, items: {$ref: '#/components/schemas/InferredFilter'}}
        usage:
          type: object
          properties:
            inputTokens: {type: integer}
            outputTokens: {type: integer}
        notes: {type: array, items: {type: string}}
        evidence:
          type: object
          properties:
            terms: {type: integer}
            coverage: {type: number}
            background: {type: number}
            cosine: {type: [number, 'null']}
            margin: {type: number}
            logit: {type: [number, 'null']}
            support: {type: [number, 'null']}
    Document:
      type: object
      required: [id, text]
      additionalProperties: false
      properties:
        id: {type: string, minLength: 1}
        text: {type: string}
        title: {type: string}
        url: {type: string}
        type: {type: string}
        format: {type: string, enum: [markdown, text, code]}
        authors: {type: array, items: {type: string}}
        archived: {type: boolean}
        createdAt: {type: string, format: date-time}
        updatedAt: {type: string, format: date-time}
        metadata: {type: object}
        readers: {type: array, items: {type: string, examples: [everyone, 'group:finance', 'user:ada@example.com']}}
    DocumentName:
      type: object
      required: [id]
      properties:
        id: {type: string, minLength: 1}
        source: {type: string, default: push, pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$'}
        workspace: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9_.-]{0,63}$'}
    Accepted:
      type: object
      required: [accepted]
      properties:
        accepted: {type: integer}
    Count:
      type: object
      required: [name, documents]
      properties:
        name: {type: string}
        kind: {type: string}
        documents: {type: integer}
    Status:
      type: object
      required: [documents, chunks, pendingEmbeddings, failures, generation, idle]
      properties:
        documents: {type: integer}
        chunks: {type: integer}
        pendingEmbeddings: {type: integer}
        failures: {type: integer}
        generation: {type: integer}
        idle: {type: boolean}
        stages: {type: array, items: {$ref: '#/components/schemas/Stage'}}
        rebuild: {type: [object, 'null']}
        notices: {type: array, items: {type: string}}
    Stage:
      type: object
      required: [name, lag, backlog]
      properties:
        name: {type: string}
        lag: {type: integer}
        backlog: {type: integer}
        obstacle: {type: [string, 'null']}
    Record:
      type: object
      required: [topic, partition, offset, key]
      properties:
        topic: {type: string}
        partition: {type: integer}
        offset: {type: integer}
        timestamp: {type: string, format: date-time}
        key: {type: string}
        value: {type: [object, 'null']}
    Catalog:
      type: object
      required: [serving, generations]
      properties:
        serving: {type: integer}
        building: {type: [integer, 'null']}
        previous: {type: [integer, 'null']}
        trial: {type: boolean}
        hold: {type: [string, 'null']}
        generations: {type: array, items: {type: object}}
    Totals:
      type: object
      properties:
        questions: {type: integer}
        answered: {type: integer}
        successRate: {type: [number, 'null']}
        searches: {type: integer}
        clicks: {type: integer}
        medianMillis: {type: [integer, 'null']}
        p95Millis: {type: [integer, 'null']}
        inputTokens: {type: integer}
        outputTokens: {type: integer}
    Asked:
      type: object
      properties:
        question: {type: string}
        count: {type: integer}
    CitedDocument:
      type: object
      properties:
        workspace: {type: string}
        source: {type: string}
        id: {type: string}
        title: {type: string}
        url: {type: [string, 'null']}
        updatedAt: {type: [string, 'null'], format: date-time}
        citations: {type: integer}
