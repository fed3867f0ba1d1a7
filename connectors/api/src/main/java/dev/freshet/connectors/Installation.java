package dev.freshet.connectors;

import java.util.Map;

/** The installation as one source sees it, which is known only once Kafka is reached. Calls may block. */
public interface Installation {
    /** Hexadecimal digits that stay the same for this source here, and that no other source anywhere has. */
    String uniqueId();

    /** Makes the source's own topic if it is missing, and names it. It has one partition, and keeps every record. */
    String historyTopic();

    /** What a Kafka client needs to connect. It may hold secrets. */
    Map<String, Object> clientProperties();
}
