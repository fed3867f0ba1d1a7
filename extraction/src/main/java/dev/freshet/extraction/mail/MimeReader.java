package dev.freshet.extraction.mail;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.connectors.extract.encoding.Decoder;
import dev.freshet.extraction.parts.Parts;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.james.mime4j.codec.DecoderUtil;
import org.apache.james.mime4j.dom.Entity;
import org.apache.james.mime4j.dom.Message;
import org.apache.james.mime4j.dom.Multipart;
import org.apache.james.mime4j.dom.SingleBody;
import org.apache.james.mime4j.dom.address.AddressList;
import org.apache.james.mime4j.dom.address.MailboxList;
import org.apache.james.mime4j.dom.field.ContentTypeField;
import org.apache.james.mime4j.message.DefaultMessageBuilder;
import org.apache.james.mime4j.stream.MimeConfig;
import org.jspecify.annotations.Nullable;

/** Reads an Internet message. Saved web pages, and the Word files that Confluence exports, are such messages too. */
public final class MimeReader {
    private static final Set<String> ENCRYPTED =
            Set.of("multipart/encrypted", "application/pkcs7-mime", "application/x-pkcs7-mime");

    private final Parts attachments;
    private final @Nullable Charset fallback;

    private MimeReader(Parts attachments, @Nullable Charset fallback) {
        this.attachments = attachments;
        this.fallback = fallback;
    }

    public static Content read(byte[] bytes, Parts attachments, @Nullable Charset fallback) throws IOException {
        DefaultMessageBuilder builder = new DefaultMessageBuilder();
        builder.setMimeEntityConfig(MimeConfig.PERMISSIVE);
        int mark = bytes.length > 3 && bytes[0] == (byte) 0xEF ? 3 : 0;
        Message message = builder.parseMessage(new ByteArrayInputStream(bytes, mark, bytes.length - mark));
        if (ENCRYPTED.contains(message.getMimeType()) && !"signed-data".equals(parameter(message, "smime-type"))) {
            throw UnreadableException.unusable("The file is encrypted");
        }
        String boundary = parameter(message, "boundary");
        if (message.isMultipart() && !new String(bytes, ISO_8859_1).contains("--" + boundary + "--")) {
            throw UnreadableException.damaged("The message is incomplete: its last part has no end");
        }
        return new MimeReader(attachments, fallback).read(message);
    }

    private Content read(Message message) throws IOException {
        MessageWriter letter = new MessageWriter(
                message.getSubject(),
                people(message.getFrom()),
                Map.of("To", recipients(message.getTo()), "Cc", recipients(message.getCc())),
                Optional.ofNullable(message.getDate()).map(Date::toInstant).orElse(null),
                attachments);
        part(message, letter);
        return letter.finish();
    }

    private void part(Entity part, MessageWriter letter) throws IOException {
        String type = part.getMimeType();
        String name = Optional.ofNullable(part.getFilename())
                .or(() -> Optional.ofNullable(parameter(part, "name")))
                .map(encoded -> DecoderUtil.decodeEncodedWords(encoded, UTF_8))
                .orElse("");
        if (part.getBody() instanceof Multipart multipart) {
            for (Entity inner : shown(multipart)) {
                part(inner, letter);
            }
        } else if (part.getBody() instanceof Message forwarded) {
            letter.attach(requireNonNullElse(forwarded.getSubject(), "message"), read(forwarded));
        } else if (part.getBody() instanceof SingleBody body) {
            byte[] bytes = body.getInputStream().readAllBytes();
            if (name.isEmpty() && type.equals("text/html")) {
                letter.html(Decoder.decode(bytes, parameter(part, "charset"), fallback)
                                .text()
                        + stylesBeside(part));
            } else if (name.isEmpty() && type.equals("text/plain")) {
                letter.text(Decoder.decode(bytes, parameter(part, "charset"), fallback)
                        .text());
            } else if (!type.matches("(image|audio|video|font)/.*|text/css|.*signature|.*javascript")) {
                letter.attach(name.isEmpty() ? "unnamed" : name, bytes);
            }
        }
    }

    /** A saved page has its style sheets as parts of their own. */
    private static String stylesBeside(Entity page) throws IOException {
        StringBuilder styles = new StringBuilder();
        Entity parent = page.getParent();
        if (parent != null
                && parent.getBody() instanceof Multipart related
                && related.getBodyParts().get(0).equals(page)) {
            for (Entity part : related.getBodyParts()) {
                if (part.getMimeType().equals("text/css") && part.getBody() instanceof SingleBody sheet) {
                    styles.append(new String(sheet.getInputStream().readAllBytes(), UTF_8));
                }
            }
        }
        return styles.isEmpty() ? "" : "<style>" + styles.toString().replace("</", "< /") + "</style>";
    }

    /** Alternatives come in order of richness, and a page's related parts are its pictures and styles. */
    private static List<Entity> shown(Multipart multipart) {
        List<Entity> parts = multipart.getBodyParts();
        return switch (multipart.getSubType().toLowerCase(Locale.ROOT)) {
            case "alternative" ->
                parts.stream()
                        .filter(part -> part.getMimeType().matches("text/plain|text/html|multipart/.*"))
                        .reduce((poorer, richer) -> richer)
                        .map(List::of)
                        .orElse(parts);
            case "related" ->
                parts.stream()
                        .filter(part -> part.equals(parts.get(0))
                                || part.getFilename() != null
                                || part.getMimeType().equals("text/html"))
                        .toList();
            default -> parts;
        };
    }

    private static @Nullable String parameter(Entity part, String name) {
        return part.getHeader().getField("Content-Type") instanceof ContentTypeField type
                ? type.getParameter(name)
                : null;
    }

    private static String recipients(@Nullable AddressList addresses) {
        return addresses == null ? "" : String.join(", ", people(addresses.flatten()));
    }

    private static List<String> people(@Nullable MailboxList boxes) {
        return Stream.ofNullable(boxes)
                .flatMap(List::stream)
                .map(box -> MessageWriter.person(box.getName(), box.getAddress()))
                .toList();
    }
}
