package dev.freshet.extraction.rtf;

import dev.freshet.connectors.extract.encoding.Decoder;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** The code pages that a document and its fonts name. */
final class RtfCharsets {
    private static final Map<Integer, Integer> BY_FONT_CHARSET = Map.ofEntries(
            Map.entry(128, 932),
            Map.entry(129, 949),
            Map.entry(134, 936),
            Map.entry(136, 950),
            Map.entry(161, 1253),
            Map.entry(162, 1254),
            Map.entry(163, 1258),
            Map.entry(177, 1255),
            Map.entry(178, 1256),
            Map.entry(186, 1257),
            Map.entry(204, 1251),
            Map.entry(222, 874),
            Map.entry(238, 1250));

    private final Map<Integer, Charset> byFont = new HashMap<>();
    private Charset usual = Decoder.WESTERN;

    void setCodePage(int codePage) {
        usual = named(codePage).orElse(usual);
    }

    void setFontCharset(int font, int fontCharset) {
        named(BY_FONT_CHARSET.getOrDefault(fontCharset, 0)).ifPresent(charset -> byFont.put(font, charset));
    }

    Charset of(int font) {
        return byFont.getOrDefault(font, usual);
    }

    private static Optional<Charset> named(int codePage) {
        return Decoder.charset(codePage == 65_001 ? "UTF-8" : "windows-" + codePage)
                .or(() -> Decoder.charset("cp" + codePage));
    }
}
