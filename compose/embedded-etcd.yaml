listen-client-urls: http://127.0.0.1:2379
advertise-client-urls: http://127.0.0.1:2379
auto-compaction-mode: revision
auto-compaction-retention: "1000"
