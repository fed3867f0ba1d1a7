package dev.freshet.extraction;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.freshet.connectors.extract.encoding.Decoder;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a file's first bytes say that it is. */
enum Container {
    PDF,
    /** Office since 2007, OpenDocument, EPUB, and archives. */
    ZIP,
    /** Office before 2007, Outlook, and any encrypted Office file. */
    OLE,
    RTF,
    MAIL,
    TEXT,
    UNKNOWN;

    private static final String PDF_MARK = "%PDF-";
    private static final String ZIP_MARK = "PK\3\4";
    private static final String EMPTY_ZIP_MARK = "PK\5\6";
    private static final String OLE_MARK = "\u00d0\u00cf\u0011\u00e0";
    private static final String RTF_MARK = "{\\rtf";
    private static final int HEAD_BYTES = 32 << 10;
    /** Some servers and printers put a few bytes in front. A text that only mentions the mark has no objects. */
    private static final Pattern LATE_PDF = Pattern.compile("(?s).{0,1024}?%PDF-\\d\\.\\d\\s.{0,200}?\\d \\d obj\\b");

    private static final Pattern HEADER = Pattern.compile("([A-Za-z][\\w-]*+):.*|[ \\t].*|From .*", Pattern.DOTALL);

    static Container of(FileName name, byte[] bytes) {
        String head = new String(bytes, 0, Math.min(bytes.length, HEAD_BYTES), ISO_8859_1);
        if (head.startsWith(PDF_MARK)
                || (name.extension().equals("pdf") && LATE_PDF.matcher(head).lookingAt())) {
            return PDF;
        } else if (head.startsWith(ZIP_MARK) || head.startsWith(EMPTY_ZIP_MARK)) {
            return ZIP;
        } else if (head.startsWith(OLE_MARK)) {
            return OLE;
        } else if (head.startsWith(RTF_MARK)) {
            return RTF;
        } else if (isMail(name, head)) {
            return MAIL;
        }
        return Decoder.isText(bytes) ? TEXT : UNKNOWN;
    }

    /** Whether the bytes stop before a format's mark is complete. */
    static boolean isStartOfMark(byte[] bytes) {
        String head = new String(bytes, 0, Math.min(bytes.length, 8), ISO_8859_1);
        return Stream.of(PDF_MARK, ZIP_MARK, OLE_MARK, RTF_MARK).anyMatch(mark -> mark.startsWith(head));
    }

    /** Under another name it needs a header that only programs write, because notes start with "From:" too. */
    private static boolean isMail(FileName name, String head) {
        Set<String> headers = head.replaceFirst("^\u00ef\u00bb\u00bf", "")
                .lines()
                .map(HEADER::matcher)
                .takeWhile(Matcher::matches)
                .flatMap(header -> Stream.ofNullable(header.group(1)))
                .map(header -> header.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
        return name.isMail()
                ? !headers.isEmpty()
                : headers.contains("mime-version") && (headers.contains("from") || headers.contains("subject"));
    }
}
