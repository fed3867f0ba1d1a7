package dev.freshet.extraction;

import dev.freshet.backbone.config.Section;
import dev.freshet.connectors.extract.encoding.Decoder;
import java.nio.charset.Charset;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The settings under {@code extraction}.
 *
 * @param timeout for one file in a worker, and for each page that is read by OCR
 * @param workers how many worker processes may run at once. Large files leave one of them to small ones.
 * @param idleTime a worker ends after this long without a file
 * @param ocrLanguages Tesseract's names for them; empty when OCR is off
 * @param encoding the code page of text that is not Unicode and declares none; null to guess it
 */
public record ExtractionSettings(
        Duration timeout,
        int workerHeapMegabytes,
        int workers,
        Duration idleTime,
        List<String> ocrLanguages,
        @Nullable Charset encoding) {

    public static final ExtractionSettings DEFAULTS =
            new ExtractionSettings(Duration.ofMinutes(2), 512, 2, Duration.ofSeconds(30), List.of("eng"), null);

    public static ExtractionSettings read(Section root) {
        Section settings = root.section("extraction");
        List<String> languages = settings.list("ocr-languages").orElse(DEFAULTS.ocrLanguages);
        if (languages.isEmpty() || !languages.stream().allMatch(name -> name.matches("\\w[\\w/]{1,39}"))) {
            throw settings.invalid("ocr-languages", "must list Tesseract's names for languages, such as [eng, deu]");
        }
        return new ExtractionSettings(
                settings.duration("timeout", Duration.ofSeconds(1)).orElse(DEFAULTS.timeout),
                settings.integer("worker-heap-mb", 32, 65_536).orElse(DEFAULTS.workerHeapMegabytes),
                settings.integer("workers", 2, 64).orElse(DEFAULTS.workers),
                settings.duration("worker-idle-time", Duration.ofMillis(100)).orElse(DEFAULTS.idleTime),
                settings.flag("ocr").orElse(true) ? languages : List.of(),
                settings.text("encoding")
                        .map(name -> Decoder.charset(name)
                                .orElseThrow(() -> settings.invalid(
                                        "encoding", "is '" + name + "'; it must be a charset such as windows-1251")))
                        .orElse(null));
    }
}
