package dev.freshet.query.answer;

import dev.freshet.models.chat.Chat;
import dev.freshet.models.chat.ChatException;
import dev.freshet.query.search.Documents;
import dev.freshet.query.search.ParentSections;
import dev.freshet.query.search.Retriever;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The one way to an answer, behind every door. Thread-safe. */
public final class Answerer {
    private static final Logger log = LoggerFactory.getLogger(Answerer.class);

    private static final String UNKNOWN = "I don't know. Nothing that you can read answers this.";

    private final Retriever retriever;
    private final Documents documents;
    private final AnswerSettings settings;
    private final Optional<AnswerGenerator> writer;

    public Answerer(Retriever retriever, Documents documents, AnswerSettings settings, Optional<Chat> chat) {
        this.retriever = retriever;
        this.documents = documents;
        this.settings = settings;
        this.writer = chat.map(model -> new AnswerGenerator(model, settings));
    }

    public Answerer withoutModel() {
        return new Answerer(retriever, documents, settings, Optional.empty());
    }

    public Answer answer(Question question, AnswerListener listener) {
        return new Attempt(question, listener).run();
    }

    private final class Attempt {
        private final Question question;
        private final AnswerListener listener;
        private final List<String> notes = new ArrayList<>();
        private Answer.Usage usage = Answer.Usage.NONE;
        private boolean spoke;

        Attempt(Question question, AnswerListener listener) {
            this.question = question;
            this.listener = listener;
        }

        Answer run() {
            RetrievedContext research = new QuestionRetriever(retriever).research(question, rewordings());
            notes.addAll(research.main().warnings());
            if (research.main().passages().isEmpty() || research.evidence().confidence() < settings.minConfidence()) {
                return unknown(research);
            }
            if (writer.isEmpty()) {
                return quoted(research, "No chat model is configured, so this answer is quoted from the documents.");
            }
            try {
                return generated(writer.get(), research);
            } catch (ChatException e) {
                log.warn("The chat model failed: {}", e.getMessage());
                return quoted(
                        research, "The chat model is not available, so this answer is quoted from the documents.");
            }
        }

        private List<String> rewordings() {
            try {
                return writer.filter(unused -> settings.expandQuery())
                        .map(model -> model.reword(question, reply -> usage = usage.plus(reply)))
                        .orElse(List.of());
            } catch (ChatException e) {
                log.warn("The chat model failed to reword a question: {}", e.getMessage());
                return List.of();
            }
        }

        private Answer generated(AnswerGenerator model, RetrievedContext research) {
            ParentSections sections =
                    new ParentSections(documents, question.search().scope());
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
            return finished(Answer.Kind.GENERATED, written.cited(), research);
        }

        private Answer quoted(RetrievedContext research, String why) {
            Optional<Cited> cited = Quoter.answer(research);
            cited.ifPresent(unused -> notes.add(0, why));
            return cited.map(quotes -> instead(Answer.Kind.QUOTED, quotes, research))
                    .orElseGet(() -> unknown(research));
        }

        private Answer unknown(RetrievedContext research) {
            return instead(Answer.Kind.UNKNOWN, new Cited(UNKNOWN, List.of()), research);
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
                    research.main(),
                    research.evidence(),
                    usage,
                    List.copyOf(notes));
        }
    }
}
