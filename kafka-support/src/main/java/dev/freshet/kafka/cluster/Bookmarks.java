package dev.freshet.kafka.cluster;

import dev.freshet.schemas.avro.Bookmark;
import java.time.Duration;
import java.time.Instant;

/** Decides whether a reader may go on from where it stopped. */
public record Bookmarks(String topicId, Duration tombstoneRetention) {
    public static Bookmarks of(Cluster cluster, String topic) {
        return new Bookmarks(cluster.layout().idOf(topic), cluster.layout().tombstoneRetention(topic));
    }

    public Bookmark at(long offset, Instant caughtUpAt) {
        return new Bookmark(topicId, offset, caughtUpAt);
    }

    /** False when the topic is another, or when a tombstone beyond the bookmark may have expired unread. */
    public boolean isTrusted(Bookmark bookmark, Instant now) {
        return bookmark.getTopicId().equals(topicId)
                && bookmark.getCaughtUpAt().plus(tombstoneRetention).isAfter(now);
    }
}
