package dev.freshet.schemas;

import java.util.regex.Pattern;

/** A source within its workspace, written {@code workspace/name}. */
public record SourceKey(String workspace, String name) {
    public static final String DEFAULT_WORKSPACE = "default";
    /** The source of documents that arrive over HTTP. */
    public static final String PUSH = "push";

    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.-]{0,63}");

    public SourceKey {
        checkName("workspace", workspace);
        checkName("source", name);
    }

    public static boolean isName(String name) {
        return NAME.matcher(name).matches();
    }

    public static String checkName(String field, String name) {
        if (!isName(name)) {
            throw new InvalidInputException(
                    "'%s' must be 1 to 64 letters, digits, '_', '.' or '-', and start with a letter or digit"
                            .formatted(field));
        }
        return name;
    }

    public static SourceKey parse(String key) {
        String[] parts = key.split("/", 2);
        return new SourceKey(parts[0], parts.length == 2 ? parts[1] : "");
    }

    public DocumentKey document(String id) {
        return new DocumentKey(this, id);
    }

    /** Where this source's requests and ledger live. */
    public int partition(int partitions) {
        return Partitioning.ofHash(Hashes.of(toString()), partitions);
    }

    @Override
    public String toString() {
        return workspace + "/" + name;
    }
}
