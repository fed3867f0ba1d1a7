package dev.freshet.connectors.git;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.Content;
import dev.freshet.connectors.http.Request;
import dev.freshet.schemas.Hashes;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where people see a repository's files and commits. An empty template gives no link. */
public final class GitLinks {
    static final GitLinks NONE = new GitLinks("", "", "", "");

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");
    private static final Pattern RENDERED = Pattern.compile("(?is).*\\.(md|markdown|mdx|rst|adoc|asciidoc|csv|tsv)");

    private final String file;
    private final String commit;
    private final String anchor;
    /** The query that shows a file's lines where the site would render it. */
    private final String plainView;

    private GitLinks(String file, String commit, String anchor, String plainView) {
        this.file = file;
        this.commit = commit;
        this.anchor = anchor;
        this.plainView = plainView;
    }

    /** @param page the repository's own page, such as {@code https://github.com/apache/kafka} */
    public static GitLinks github(URI page) {
        return new GitLinks(
                page + "/blob/{branch}/{path}", page + "/commit/{commit}", "#L{line}-L{lastLine}", "?plain=1");
    }

    static GitLinks guess(URI page) {
        String host = String.valueOf(page.getHost());
        if (host.startsWith("github.")) {
            return github(page);
        }
        if (host.startsWith("gitlab.")) {
            return new GitLinks(
                    page + "/-/blob/{branch}/{path}", page + "/-/commit/{commit}", "#L{line}-{lastLine}", "?plain=1");
        }
        // Only the cloud: Bitbucket Data Center's pages cannot be told from its clone address.
        return host.equals("bitbucket.org")
                ? new GitLinks(
                        page + "/src/{branch}/{path}", page + "/commits/{commit}", "#lines-{line}:{lastLine}", "")
                : NONE;
    }

    GitLinks overriddenBy(Section settings) {
        Optional<String> ownFile = template(settings, "link-template", "https?://.+", "path", "branch", "commit");
        Optional<String> ownCommit = template(settings, "commit-link-template", "https?://.+", "commit");
        Optional<String> ownAnchor = template(settings, "line-anchor", ".+", "line", "lastLine");
        return new GitLinks(
                ownFile.orElse(file),
                ownCommit.orElse(commit),
                ownAnchor.orElse(ownFile.isPresent() ? "" : anchor),
                ownFile.isPresent() || ownAnchor.isPresent() ? "" : plainView);
    }

    /** The first placeholder is required. */
    private static Optional<String> template(Section settings, String key, String form, String... placeholders) {
        Optional<String> template = settings.text(key);
        template.ifPresent(text -> {
            if (!text.matches(form)) {
                throw settings.invalid(key, "must start with http:// or https://");
            }
            List<String> used = PLACEHOLDER
                    .matcher(text)
                    .results()
                    .map(name -> name.group(1))
                    .toList();
            if (!used.contains(placeholders[0]) || !List.of(placeholders).containsAll(used)) {
                throw settings.invalid(
                        key,
                        "must hold {%s}, and no placeholder but {%s}"
                                .formatted(placeholders[0], String.join("}, {", placeholders)));
            }
        });
        return template;
    }

    String version() {
        return Hashes.ofParts(List.of(file, commit, anchor, plainView));
    }

    Content link(Content content, GitItemId.File target) {
        String url = PLACEHOLDER
                .matcher(file)
                .replaceAll(name -> Matcher.quoteReplacement(Request.encodePath(
                        switch (name.group(1)) {
                            case "path" -> target.path();
                            case "branch" -> target.branch();
                            default -> target.lastChange().commit().name();
                        })));
        if (!url.isEmpty() && !anchor.isEmpty()) {
            content.metadata("line-anchor", (RENDERED.matcher(target.path()).matches() ? plainView : "") + anchor);
        }
        return content.url(url.isEmpty() ? null : url);
    }

    @Nullable
    String urlOf(GitItemId.Commit target) {
        return commit.isEmpty() ? null : commit.replace("{commit}", target.id().name());
    }
}
