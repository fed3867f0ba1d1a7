package dev.freshet.extraction;

import dev.freshet.extraction.pdf.Ocr;
import dev.freshet.extraction.worker.WorkerLoop;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The entry point of a worker process. */
final class WorkerMain {
    private WorkerMain() {}

    /** @param ocr Tesseract's command, or nothing */
    static List<String> arguments(@Nullable Charset encoding, List<String> ocr) {
        return Stream.concat(Stream.of(encoding == null ? "-" : encoding.name()), ocr.stream())
                .toList();
    }

    public static void main(String[] args) {
        Charset encoding = args[0].equals("-") ? null : Charset.forName(args[0]);
        List<String> ocr = List.of(args).subList(1, args.length);
        WorkerLoop.serve((name, bytes, progress) ->
                new Formats(encoding, new Ocr(ocr, progress)).read(FileName.of(name), bytes));
    }
}
