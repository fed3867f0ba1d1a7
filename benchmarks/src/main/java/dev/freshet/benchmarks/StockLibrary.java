package dev.freshet.benchmarks;

import dev.freshet.client.Corpus;
import dev.langchain4j.data.document.Document;
import dev.langchain4j.data.document.DocumentSplitter;
import dev.langchain4j.data.document.splitter.DocumentSplitters;
import dev.langchain4j.model.embedding.onnx.bgesmallenv15q.BgeSmallEnV15QuantizedEmbeddingModel;
import dev.langchain4j.store.embedding.EmbeddingStoreIngestor;
import dev.langchain4j.store.embedding.inmemory.InMemoryEmbeddingStore;
import java.time.Duration;
import java.util.List;

/** What a Java team would write instead: LangChain4j's own splitter, model class and ingestor, into memory. */
final class StockLibrary {
    static final int OVERLAP_CHARS = 200;

    private static final int SEGMENT_CHARS = 1000;

    static {
        // Otherwise its tokenizer calls a cloud metadata address.
        System.setProperty("ai.djl.offline", "true");
    }

    private StockLibrary() {}

    static Duration timeToIngest(List<Corpus.Document> warmUp, List<Corpus.Document> documents) {
        EmbeddingStoreIngestor ingestor = EmbeddingStoreIngestor.builder()
                .documentSplitter(splitter(OVERLAP_CHARS))
                .embeddingModel(new BgeSmallEnV15QuantizedEmbeddingModel())
                .embeddingStore(new InMemoryEmbeddingStore<>())
                .build();
        ingestor.ingest(documentsOf(warmUp));
        return Timing.of(() -> ingestor.ingest(documentsOf(documents)));
    }

    /** What ingesting a changed document again would embed, which is every segment of it. */
    static long charactersEmbeddedFor(String text, int overlapChars) {
        return splitter(overlapChars).split(Document.from(text)).stream()
                .mapToLong(segment -> segment.text().length())
                .sum();
    }

    private static DocumentSplitter splitter(int overlapChars) {
        return DocumentSplitters.recursive(SEGMENT_CHARS, overlapChars);
    }

    private static List<Document> documentsOf(List<Corpus.Document> entries) {
        return entries.stream()
                .map(Corpus.Document::whole)
                .filter(text -> !text.isBlank())
                .map(Document::from)
                .toList();
    }
}
