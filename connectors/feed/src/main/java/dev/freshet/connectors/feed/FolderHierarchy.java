package dev.freshet.connectors.feed;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What lies in which folder, since a feed tells of a changed folder but not of the files below it. Thread-safe. */
public final class FolderHierarchy {
    private record Node(String parent, boolean folder, String stamp) {}

    private final Map<String, Node> nodes = new HashMap<>();
    private final Set<String> unseen = new HashSet<>();
    /** Known folders that a listing finds changed. It may have passed their files, and no poll will see the change. */
    private final Set<String> upset = new HashSet<>();

    private boolean listing;

    /** The folders whose files have been asked for. */
    private final Set<String> asked = new HashSet<>();

    private final Map<String, String> sharing = new HashMap<>();

    /**
     * @param stamp whatever else the caller wants to notice a change of
     * @return whether it is new, has moved, or has another stamp
     */
    public synchronized boolean put(String id, String parent, boolean folder, String stamp) {
        Node node = new Node(parent, folder, stamp);
        unseen.remove(id);
        Node before = nodes.put(id, node);
        if (listing && folder && before != null && !node.equals(before)) {
            upset.add(id);
        }
        return !node.equals(before);
    }

    public synchronized void remove(String id) {
        nodes.remove(id);
    }

    public synchronized boolean isFolder(String id) {
        Node node = nodes.get(id);
        return node != null && node.folder();
    }

    public synchronized List<String> files() {
        return nodes.keySet().stream().filter(id -> !isFolder(id)).toList();
    }

    /** At any depth. */
    public synchronized List<String> filesUnder(Collection<String> folders) {
        if (folders.isEmpty()) {
            return List.of();
        }
        asked.addAll(folders);
        Map<String, List<String>> children = new HashMap<>();
        nodes.forEach((id, node) -> children.computeIfAbsent(node.parent(), parent -> new ArrayList<>())
                .add(id));
        List<String> files = new ArrayList<>();
        Deque<String> open = new ArrayDeque<>(folders);
        while (!open.isEmpty()) {
            // Each folder is opened once, since moves that were seen out of order can make a cycle.
            List<String> within = children.remove(open.pop());
            if (within != null) {
                within.forEach(id -> (isFolder(id) ? open : files).add(id));
            }
        }
        return files;
    }

    public synchronized boolean contains(String id) {
        return nodes.containsKey(id);
    }

    public synchronized Optional<String> parentOf(String id) {
        return Optional.ofNullable(nodes.get(id)).map(Node::parent);
    }

    /** Notes a digest of a folder's permissions, and gives the one before. */
    public synchronized Optional<String> putSharing(String folder, String digest) {
        String before = sharing.put(folder, digest);
        if (listing && before != null && !before.equals(digest)) {
            upset.add(folder);
        }
        return Optional.ofNullable(before);
    }

    public synchronized boolean isListing() {
        return listing;
    }

    synchronized Set<String> takeAsked() {
        Set<String> taken = Set.copyOf(asked);
        asked.clear();
        return taken;
    }

    /** Takes what it does not know yet. */
    synchronized void adopt(FolderHierarchy other) {
        other.nodes.forEach(nodes::putIfAbsent);
    }

    synchronized void beginListing() {
        listing = true;
        unseen.addAll(nodes.keySet());
    }

    /** Forgets what has not been put since the listing began, and gives the files that are in doubt. */
    synchronized List<String> endListing() {
        List<String> doubtful = Stream.concat(unseen.stream().filter(id -> !isFolder(id)), filesUnder(upset).stream())
                .distinct()
                .toList();
        unseen.forEach(nodes::remove);
        unseen.clear();
        upset.clear();
        listing = false;
        return doubtful;
    }
}
