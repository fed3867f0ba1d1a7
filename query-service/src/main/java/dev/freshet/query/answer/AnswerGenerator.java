package dev.freshet.query.answer;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.freshet.models.chat.Chat;
import dev.freshet.models.chat.ChatException;
import dev.freshet.query.search.AskedTerms;
import dev.freshet.query.search.ParentSections;
import dev.freshet.schemas.Hashes;
import dev.freshet.schemas.Limits;
import dev.freshet.schemas.avro.Chunk;
import dev.langchain4j.data.message.ChatMessage;
import dev.langchain4j.data.message.ChatMessageSerializer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Has the chat model write from numbered passages, and holds it to them. Thread-safe. */
final class AnswerGenerator {
    private static final int MOST_REWORDINGS = 3;

    record Written(Cited cited, List<Answer.Unsupported> unsupported, Chat.Reply reply, boolean cached) {}

    private final Chat chat;
    private final AnswerSettings settings;

    /** By the hash of the whole prompt, which holds the passages that the asker has just been shown to be allowed. */
    private final Cache<String, Chat.Reply> replies;

    AnswerGenerator(Chat chat, AnswerSettings settings) {
        this.chat = chat;
        this.settings = settings;
        this.replies = Caffeine.newBuilder()
                .maximumSize(settings.cacheSize())
                .expireAfterWrite(Duration.ofHours(1))
                .executor(Runnable::run)
                .build();
    }

    /** @throws ChatException if the model fails, perhaps after some text has been passed on */
    Written write(Question question, List<ParentSections.Span> passages, Consumer<String> text) {
        List<ChatMessage> prompt = Prompts.toAnswer(question, passages, settings.historyTokens());
        CitationFilter marks = new CitationFilter(passages.size(), text);
        Chat.Reply known = replies.getIfPresent(keyOf(prompt));
        Chat.Reply reply = known == null ? chat.complete(prompt, marks::accept) : known;
        if (known != null) {
            marks.accept(known.text());
        }
        String answer = marks.finish();
        List<Answer.Citation> citations = new ArrayList<>();
        marks.claims()
                .forEach((number, claim) -> citations.add(support(number, passages.get(number - 1), claim.toString())));
        if (known == null && !citations.isEmpty()) {
            replies.put(keyOf(prompt), reply);
        }
        List<String> shown = passages.stream().map(Prompts::shown).toList();
        return new Written(new Cited(answer, citations), Claims.unsupported(answer, shown), reply, known != null);
    }

    /** A follow-up as a question that stands alone. Empty if the model answered it instead. */
    Optional<String> rewrite(Question question, Consumer<Chat.Reply> spent) {
        return linesFor(Prompts.toRewrite(question, settings.historyTokens()), spent).stream()
                .findFirst()
                .filter(line -> line.equals(CitationFilter.strip(line)));
    }

    List<String> reword(Question question, Consumer<Chat.Reply> spent) {
        return linesFor(Prompts.toReword(question, settings.historyTokens()), spent);
    }

    /** These are cached too: they must repeat for the same passages to be found again. */
    private List<String> linesFor(List<ChatMessage> prompt, Consumer<Chat.Reply> spent) {
        Chat.Reply reply = replies.getIfPresent(keyOf(prompt));
        if (reply == null) {
            reply = chat.complete(prompt, piece -> {});
            spent.accept(reply);
            replies.put(keyOf(prompt), reply);
        }
        return reply.text()
                .lines()
                .map(line -> Limits.cut(
                        line.replaceFirst("^\\s*(?:[-*]|\\d+[.)])\\s", "").strip(), 500))
                .filter(line -> !line.isEmpty())
                .limit(MOST_REWORDINGS)
                .toList();
    }

    private static String keyOf(List<ChatMessage> prompt) {
        return Hashes.of(ChatMessageSerializer.messagesToJson(prompt));
    }

    /** The quote is never the model's: it is the piece of the passage that has most of what the model claims. */
    private static Answer.Citation support(int number, ParentSections.Span span, String claim) {
        AskedTerms terms = new AskedTerms(claim, List.of());
        Chunk first = span.passages().get(0);
        return span.passages().stream()
                .flatMap(passage -> Sentences.of(passage.getText()).stream()
                        .map(sentence -> new Answer.Citation(number, passage, sentence)))
                .max(Comparator.comparingDouble(citation -> terms.coveredBy(citation.quote())))
                .orElse(new Answer.Citation(
                        number, first, first.getText().lines().findFirst().orElse("")));
    }
}
