package dev.freshet.extraction.mail;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.html.Html;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.extraction.parts.InnerFiles;
import dev.freshet.extraction.parts.Parts;
import java.io.ByteArrayInputStream;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes one message: who wrote to whom, its body, and each attachment under a heading. */
final class MessageWriter {
    private static final int MAX_ATTACHMENTS = 100;

    private final Markdown out = new Markdown();
    private final InnerFiles attached;
    private final String subject;
    private final List<String> senders;
    private final @Nullable Instant sent;

    MessageWriter(
            @Nullable String subject,
            List<String> from,
            Map<String, String> recipients,
            @Nullable Instant sent,
            Parts parts) {
        this.subject = Inline.oneLine(requireNonNullElse(subject, ""));
        this.senders = from;
        this.sent = sent;
        this.attached = new InnerFiles(parts);
        out.heading(1, this.subject);
        StringBuilder headers = new StringBuilder(from.isEmpty() ? "" : "From: " + String.join(", ", from) + "\n");
        for (String field : List.of("To", "Cc")) {
            String names = Inline.oneLine(recipients.getOrDefault(field, ""));
            headers.append(names.isEmpty() ? "" : field + ": " + names + "\n");
        }
        out.paragraph(headers + (sent == null ? "" : "Date: " + sent));
    }

    void text(String body) {
        out.paragraph(body);
    }

    void html(String body) {
        Html.message(body, out);
    }

    void markdown(String body) {
        out.embed(body, 0);
    }

    void attach(String name, byte[] bytes) {
        if (attached.count() < MAX_ATTACHMENTS) {
            attached.add(name, () -> new ByteArrayInputStream(bytes));
        } else {
            attached.fail(
                    name, UnreadableException.unusable("The message has over " + MAX_ATTACHMENTS + " attachments"));
        }
    }

    void attach(String name, Content content) {
        attached.add(name, content);
    }

    Content finish() {
        attached.write("Attachment", 2, out);
        return new Content(out.toString())
                .type("email")
                .title(subject)
                .authors(senders)
                .createdAt(sent);
    }

    static String person(@Nullable String name, @Nullable String address) {
        String shown = Inline.oneLine(requireNonNullElse(name, ""));
        return address == null || address.equals(shown)
                ? shown
                : shown.isEmpty() ? address : shown + " (" + address + ")";
    }
}
