/** The PostgreSQL and SQL Server sources: rows followed through Debezium, and the catalogue. */
@NullMarked
package dev.freshet.connectors.database;

import org.jspecify.annotations.NullMarked;
