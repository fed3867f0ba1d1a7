package dev.freshet.extraction.mail;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.html.Html;
import dev.freshet.connectors.extract.markdown.Inline;
import dev.freshet.connectors.extract.markdown.Markdown;
import dev.freshet.schemas.avro.Syntax;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Writes one message: who wrote to whom, its body, and each attachment under a heading. */
public final class MessageWriter {
    private static final int MAX_ATTACHMENTS = 100;

    /** Reads an attached file, whatever its format. */
    public interface Attachments {
        /** Empty for what is plainly no document, such as a logo. */
        Optional<Content> read(String name, byte[] bytes) throws UnreadableException;
    }

    private record Attached(String name, String markdown, boolean isCode) {}

    private final Markdown out = new Markdown();
    private final Attachments reader;
    private final List<Attached> attached = new ArrayList<>();
    private final String subject;
    private final List<String> senders;
    private final @Nullable Instant sent;
    private long attachedChars;

    MessageWriter(
            @Nullable String subject,
            List<String> from,
            Map<String, String> recipients,
            @Nullable Instant sent,
            Attachments reader) {
        this.subject = Inline.oneLine(requireNonNullElse(subject, ""));
        this.senders = from;
        this.sent = sent;
        this.reader = reader;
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

    /** One that cannot be read is named with its cause, and does not fail the message. */
    void attach(String name, byte[] bytes) {
        try {
            if (attached.size() >= MAX_ATTACHMENTS) {
                throw UnreadableException.unusable("The message has over " + MAX_ATTACHMENTS + " attachments");
            }
            reader.read(name, bytes).ifPresent(content -> attach(name, content));
        } catch (UnreadableException e) {
            attached.add(new Attached(name, "Not read. " + e.getMessage() + ".", false));
        }
    }

    void attach(String name, Content content) {
        attachedChars += content.text().length();
        Markdown.checkSize(attachedChars);
        String text = content.syntax() == Syntax.PLAIN
                ? new Markdown().paragraph(content.text()).toString()
                : content.text();
        attached.add(new Attached(name, text, content.syntax() == Syntax.CODE));
    }

    Content finish() {
        for (Attached file : attached) {
            out.heading(2, "Attachment: " + file.name());
            if (file.isCode()) {
                out.code("", file.markdown());
            } else {
                out.embed(file.markdown(), 2);
            }
        }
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
