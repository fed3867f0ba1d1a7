package dev.freshet.connectors.extract;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.freshet.connectors.Content;
import dev.freshet.connectors.Extractor;
import dev.freshet.connectors.UnreadableException;
import dev.freshet.schemas.avro.Syntax;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads Markdown and plain text. */
public final class FileExtractor implements Extractor {
    private static final Pattern MARKDOWN = Pattern.compile("(?is).*\\.(md|markdown|mdx)");
    private static final Pattern TEXT = Pattern.compile("(?is).*\\.(txt|text)");
    private static final Pattern TITLE = Pattern.compile("^(?:title:|#) +[\"']?(.+?)[\"']? *$", Pattern.MULTILINE);

    @Override
    public int version() {
        return 1;
    }

    @Override
    public boolean accepts(String name) {
        return MARKDOWN.matcher(name).matches() || TEXT.matcher(name).matches();
    }

    @Override
    public boolean isSlow(String name, long size) {
        return size > 4 << 20;
    }

    @Override
    public Content extract(String name, byte[] bytes) throws IOException {
        String text = decode(bytes).replace("\r\n", "\n");
        if (text.isBlank()) {
            throw UnreadableException.unusable("The file is empty");
        }
        boolean markdown = MARKDOWN.matcher(name).matches();
        Matcher title = TITLE.matcher(text);
        return new Content(text)
                .syntax(markdown ? Syntax.MARKDOWN : Syntax.PLAIN)
                .firstLine(1)
                .title(markdown && title.find() ? title.group(1) : name.substring(name.lastIndexOf('/') + 1));
    }

    private static String decode(byte[] bytes) throws UnreadableException {
        boolean utf16 = bytes.length >= 2 && (bytes[0] & 0xFE) == 0xFE && (bytes[1] & 0xFE) == 0xFE;
        try {
            String text = (utf16 ? StandardCharsets.UTF_16 : UTF_8)
                    .newDecoder()
                    .decode(ByteBuffer.wrap(bytes))
                    .toString();
            return text.startsWith("\uFEFF") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw UnreadableException.damaged("The file is neither UTF-8 nor UTF-16 text");
        }
    }
}
