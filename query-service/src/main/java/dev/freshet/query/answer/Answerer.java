package dev.freshet.query.answer;

import dev.freshet.models.chat.Chat;
import dev.freshet.models.chat.ChatException;
import dev.freshet.query.search.Documents;
import dev.freshet.query.search.ParentSections;
import dev.freshet.query.search.Reranking;
import dev.freshet.query.search.Retriever;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one way to an answer, behind every door. Thread-safe. */
public final class Answerer {
    private static final Logger log = LoggerFactory.getLogger(Answerer.class);

    private static final String UNKNOWN = "I don't know. Nothing that you can read answers this.";
    private static final String NEAR_MISS = "I don't know. The closest I found may not answer this.";

    private final Retriever retriever;
    private final Reranking reranking;
    private final Documents documents;
    private final AnswerSettings settings;
    private final Optional<AnswerGenerator> writer;

    public Answerer(
            Retriever retriever,
            Reranking reranking,
            Documents documents,
            AnswerSettings settings,
            Optional<Chat> chat) {
        this.retriever = retriever;
        this.reranking = reranking;
        this.documents = documents;
        this.settings = settings;
        this.writer = chat.map(model -> new AnswerGenerator(model, settings));
    }

    public Answerer withoutModel() {
        return new Answerer(retriever, reranking, documents, settings, Optional.empty());
    }

    public Answer answer(Question question, AnswerListener listener) {
        return new Attempt(question, listener).run();
    }

    private final class Attempt {
        private final Question question;
        private final AnswerListener listener;
        private final ParentSections sections;
        private final Set<String> notes = new LinkedHashSet<>();
        private List<Answer.Unsupported> unsupported = List.of();
        private boolean modelFailed;
        private Answer.Usage usage = Answer.Usage.NONE;
        private boolean spoke;

        Attempt(Question question, AnswerListener listener) {
            this.question = question;
            this.listener = listener;
            this.sections = new ParentSections(documents, question.search().scope());
        }

        Answer run() {
            Optional<String> rewrite = question.history().isEmpty()
                    ? Optional.empty()
                    : fromModel(model -> model.rewrite(question, this::spend));
            List<String> rewordings = settings.expandQuery()
                    ? fromModel(model -> Optional.of(model.reword(question, this::spend)))
                            .orElse(List.of())
                    : List.of();
            RetrievedContext research = new QuestionRetriever(
                            retriever, new Assessor(reranking, this::rerankFailed), question)
                    .research(rewrite, rewordings);
            notes.addAll(research.main().search().warnings());
            if (research.main().candidates().isEmpty()) {
                return unknown(research);
            }
            if (writer.isEmpty()) {
                return quoted(research, "No chat model is configured, so this answer is quoted from the documents.");
            }
            if (!settings.isEnoughForModel(research.main().evidence())) {
                return unknown(research);
            }
            return fromModel(model -> Optional.of(generated(model, research)))
                    .orElseGet(() -> quoted(
                            research, "The chat model is not available, so this answer is quoted from the documents."));
        }

        /** Empty if there is none, or it fails. Nobody waits for it to fail twice. */
        private <T> Optional<T> fromModel(Function<AnswerGenerator, Optional<T>> call) {
            try {
                return modelFailed ? Optional.empty() : writer.flatMap(call);
            } catch (ChatException e) {
                log.warn("The chat model failed: {}", e.getMessage());
                modelFailed = true;
                return Optional.empty();
            }
        }

        private void spend(Chat.Reply reply) {
            usage = usage.plus(reply);
        }

        private void rerankFailed() {
            notes.add(Reranking.UNAVAILABLE + ", so the passages were chosen by search alone.");
        }

        private Answer generated(AnswerGenerator model, RetrievedContext research) {
            AnswerGenerator.Written written = model.write(
                    question, ContextSelector.of(research.passages(), sections, settings.contextTokens()), piece -> {
                        spoke = true;
                        listener.text(piece);
                    });
            usage = written.cached()
                    ? new Answer.Usage(usage.inputTokens(), usage.outputTokens(), true)
                    : usage.plus(written.reply());
            if (written.cited().citations().isEmpty()) {
                notes.add("The chat model gave no answer that cites a passage.");
                return unknown(research);
            }
            if (written.reply().truncated()) {
                notes.add("The answer was cut short at the chat model's limit of tokens.");
            }
            unsupported = written.unsupported();
            if (!unsupported.isEmpty()) {
                notes.add(unsupported.stream()
                        .map(Answer.Unsupported::text)
                        .distinct()
                        .collect(Collectors.joining(", ", "Not found in the cited passages: ", ".")));
            }
            return finished(Answer.Kind.GENERATED, written.cited(), research);
        }

        private Answer quoted(RetrievedContext research, String why) {
            Optional<Cited> cited = settings.isEnoughToQuote(research.main().evidence())
                    ? new Quoter(reranking, new WholeBlocks(sections), this::rerankFailed).answer(research)
                    : Optional.empty();
            cited.ifPresent(unused -> notes.add(why));
            return cited.map(quotes -> instead(Answer.Kind.QUOTED, quotes, research))
                    .orElseGet(() -> unknown(research));
        }

        private Answer unknown(RetrievedContext research) {
            return instead(
                    Answer.Kind.UNKNOWN,
                    new Cited(research.main().evidence().isNear() ? NEAR_MISS : UNKNOWN, List.of()),
                    research);
        }

        /** Says it all at once, in place of whatever the model has said. */
        private Answer instead(Answer.Kind kind, Cited cited, RetrievedContext research) {
            if (spoke) {
                listener.restart();
            }
            listener.text(cited.text());
            return finished(kind, cited, research);
        }

        private Answer finished(Answer.Kind kind, Cited cited, RetrievedContext research) {
            return new Answer(
                    kind,
                    cited.text(),
                    cited.citations(),
                    research.main().search(),
                    kind == Answer.Kind.UNKNOWN
                            ? research.main().leaders().stream()
                                    .map(Candidate::hit)
                                    .toList()
                            : List.of(),
                    research.main().evidence(),
                    unsupported,
                    usage,
                    List.copyOf(notes));
        }
    }
}
