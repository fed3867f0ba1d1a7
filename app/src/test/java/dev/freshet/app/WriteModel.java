package dev.freshet.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/**
 * What an index may hold, given the writes that were sent and which of them were acknowledged. An unacknowledged write
 * may or may not have been stored, until a later acknowledged one settles the matter.
 */
final class WriteModel {
    static final List<String> PEOPLE = List.of("ada@example.com", "bob@example.com");
    static final String COMMON_WORD = "ledger";

    private static final int DOCUMENTS = 24;

    /** Sometimes long enough for the chunker to write it in slices, between which its readers may change. */
    private static final String LONG = "long";

    private static final int LONG_SECTIONS = 320;

    /** A deletion has no sections. */
    private record Version(int number, List<String> sections, List<String> readers) {
        String text() {
            return String.join("\n\n", sections);
        }

        boolean shows(JsonNode passage, String person) {
            return number
                            == Integer.parseInt(
                                    passage.path("metadata").path("version").asString())
                    && text().contains(passage.path("text").asString())
                    && readers.contains("user:" + person);
        }
    }

    private final Random random;
    private final Map<String, List<Version>> possible = new TreeMap<>();

    /** By passage, everyone who was a reader of a version that had it. */
    private final Map<String, Set<String>> everAllowed = new ConcurrentHashMap<>();

    private int versions;
    private final AtomicInteger acknowledged = new AtomicInteger();

    WriteModel(Random random) {
        this.random = random;
    }

    int acknowledged() {
        return acknowledged.get();
    }

    /** One push, edit, change of readers with or without text, or deletion. */
    synchronized boolean writeOnce(Client admin) {
        return write(random.nextInt(12) == 0 ? LONG : "d" + random.nextInt(DOCUMENTS), admin);
    }

    /** Writes again until no document is in doubt. */
    synchronized void settle(Client admin) {
        for (String id : List.copyOf(possible.keySet())) {
            Client.eventually().until(() -> possible.get(id).size() == 1 || write(id, admin));
        }
    }

    private boolean write(String id, Client admin) {
        List<Version> candidates =
                possible.computeIfAbsent(id, unused -> new ArrayList<>(List.of(new Version(0, List.of(), List.of()))));
        Version next = change(id, candidates.get(candidates.size() - 1));
        next.sections()
                .forEach(section -> everAllowed
                        .computeIfAbsent(sentenceOf(section), unused -> ConcurrentHashMap.newKeySet())
                        .addAll(next.readers()));
        candidates.add(next);
        Client.Reply reply = next.sections().isEmpty()
                ? admin.send("DELETE", "/v1/documents?id=" + id, "")
                : admin.post(
                        "/v1/documents",
                        Client.document(
                                id,
                                next.text(),
                                "readers",
                                next.readers(),
                                "metadata",
                                Map.of("version", next.number())));
        assertThat(reply.status()).as(reply.body()).isIn(0, 202, 503);
        if (reply.status() == 202) {
            candidates.retainAll(List.of(next));
            acknowledged.incrementAndGet();
        }
        return reply.status() == 202;
    }

    private Version change(String id, Version last) {
        int number = ++versions;
        List<String> sections = new ArrayList<>(last.sections());
        List<String> readers = PEOPLE.stream()
                .filter(person -> random.nextBoolean())
                .map(person -> "user:" + person)
                .toList();
        switch (sections.isEmpty() ? 0 : random.nextInt(5)) {
            case 0 -> {
                sections.clear();
                IntStream.rangeClosed(0, id.equals(LONG) && random.nextBoolean() ? LONG_SECTIONS : random.nextInt(3))
                        .forEach(place -> sections.add(section(place, number)));
            }
            case 1 -> {
                int place = random.nextInt(sections.size());
                sections.set(place, section(place, number));
                readers = last.readers();
            }
            case 2 -> sections.clear();
            case 3 -> sections.set(0, section(0, number));
            default -> {}
        }
        return new Version(number, List.copyOf(sections), readers);
    }

    private static String section(int place, int version) {
        return "## Part %d\n\nThe %s has an entry %d from version %d, with%s enough to be a passage."
                .formatted(place, COMMON_WORD, place, version, " so many more words".repeat(15));
    }

    private static String sentenceOf(String section) {
        return section.substring(section.indexOf("The "));
    }

    /** Holds at every moment, whatever is still on its way. */
    void assertWasEverAllowed(JsonNode passage, String person) {
        assertThat(passage.path("text").asString().lines().filter(line -> line.startsWith("The ")))
                .as("the sentences that %s was shown in %s", person, passage)
                .isNotEmpty()
                .allMatch(sentence -> everAllowed.get(sentence).contains("user:" + person));
    }

    /** The long document would fill the results by itself. */
    synchronized void deleteLong(Client admin) {
        admin.delete(LONG);
        possible.put(LONG, new ArrayList<>(List.of(new Version(0, List.of(), List.of()))));
    }

    /** No passage may be deleted, replaced, or withdrawn from the person. */
    synchronized void assertAllowed(JsonNode results, String person) {
        for (JsonNode passage : results) {
            assertWasEverAllowed(passage, person);
            // Its text may take longer, but its readers may not.
            boolean mayBeOld = passage.path("id").asString().equals(LONG);
            assertThat(possible.get(passage.path("id").asString()))
                    .as("the versions that %s may see, who was shown %s", person, passage)
                    .anyMatch(version ->
                            mayBeOld ? version.readers().contains("user:" + person) : version.shows(passage, person));
        }
    }

    /** For a model that has settled. */
    synchronized List<String> readableBy(String person) {
        return possible.keySet().stream()
                .filter(id -> textOf(id).isPresent()
                        && possible.get(id).get(0).readers().contains("user:" + person))
                .toList();
    }

    synchronized Set<String> ids() {
        return possible.keySet();
    }

    synchronized Optional<String> textOf(String id) {
        return Optional.of(possible.get(id).get(0).text()).filter(text -> !text.isEmpty());
    }
}
