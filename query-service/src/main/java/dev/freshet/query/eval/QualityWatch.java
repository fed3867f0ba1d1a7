package dev.freshet.query.eval;

import dev.freshet.concurrent.Loop;
import dev.freshet.index.ReadScope;
import dev.freshet.kafka.table.Tables;
import dev.freshet.query.alerts.Alerts;
import dev.freshet.query.alerts.Schedule;
import dev.freshet.query.answer.Answer;
import dev.freshet.query.answer.AnswerListener;
import dev.freshet.query.answer.Answerer;
import dev.freshet.query.answer.Question;
import dev.freshet.query.error.Refusal;
import dev.freshet.query.runtime.Readiness;
import dev.freshet.query.search.Query;
import dev.freshet.query.search.Retriever;
import dev.freshet.schemas.InvalidInputException;
import dev.freshet.schemas.avro.Chunk;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Asks the golden questions on a schedule, and of each new generation before it serves. Thread-safe. */
public final class QualityWatch implements AutoCloseable {
    private final EvalSettings settings;
    private final Retriever retriever;
    private final Answerer answerer;
    private final Alerts alerts;
    private final Optional<Loop> schedule;

    public QualityWatch(
            EvalSettings settings,
            Retriever retriever,
            Answerer answerer,
            Judge judge,
            Alerts alerts,
            Tables tables,
            Readiness readiness) {
        this.settings = settings;
        this.retriever = retriever;
        this.answerer = answerer;
        this.alerts = alerts;
        this.schedule = settings.every()
                .map(period -> Schedule.every(period, "eval", tables.duties(), readiness, () -> checkDrift(judge)));
    }

    /** Why a generation should not take over. Answers are quoted for this, so that a chat model's whims decide nothing. */
    public Optional<String> objectionTo(int generation) {
        if (settings.questions().isEmpty() || !settings.gateRebuilds()) {
            return Optional.empty();
        }
        Answerer quoting = answerer.withoutModel();
        Judge none = new Judge(Optional.empty());
        List<String> drops;
        try {
            drops = measure(generation, quoting, none).dropsFrom(measure(null, quoting, none), settings.tolerance());
        } catch (InvalidInputException e) {
            drops = List.of(String.valueOf(e.getMessage()));
        }
        return drops.isEmpty() ? Optional.empty() : Optional.of("on the golden questions, " + String.join("; ", drops));
    }

    private void checkDrift(Judge judge) {
        try {
            Report report = measure(null, answerer, judge);
            List<String> drops =
                    report.dropsFrom(Report.load(settings.baseline().orElseThrow()), settings.tolerance());
            if (!drops.isEmpty()) {
                alerts.raise("quality-drift", "On the golden questions, " + String.join("; ", drops), report);
            }
        } catch (InvalidInputException | Refusal e) {
            alerts.raise("eval-failed", "The golden questions could not be asked: " + e.getMessage(), Map.of());
        }
    }

    private Report measure(@Nullable Integer generation, Answerer answering, Judge judge) {
        return new Evaluation(new Local(generation, answering, judge), true)
                .run(Cases.golden(settings.questions().orElseThrow()));
    }

    @Override
    public void close() {
        schedule.ifPresent(Loop::close);
    }

    private final class Local implements EvalTarget {
        private final @Nullable Integer generation;
        private final Answerer answering;
        private final Judge judge;

        Local(@Nullable Integer generation, Answerer answering, Judge judge) {
            this.generation = generation;
            this.answering = answering;
            this.judge = judge;
        }

        @Override
        public List<Ref> search(String text) {
            return retriever.search(query(text, PASSAGES)).passages().stream()
                    .map(found -> refOf(found.chunk()))
                    .toList();
        }

        @Override
        public Reply ask(String question, List<Question.Turn> history) {
            Answer answer =
                    answering.answer(new Question(query(question, Query.DEFAULT_LIMIT), history), AnswerListener.NONE);
            return new Reply(
                    answer.answered(),
                    answer.text(),
                    answer.citations().stream()
                            .map(citation -> refOf(citation.passage()))
                            .toList());
        }

        @Override
        public Optional<Boolean> judge(String question, String expected, String given) {
            return judge.judge(question, expected, given);
        }

        private Query query(String text, int limit) {
            return new Query(text, Query.Mode.HYBRID, limit, ReadScope.allOf(settings.workspace()), true, generation);
        }

        private static Ref refOf(Chunk passage) {
            return new Ref(passage.getInfo().getSource(), passage.getInfo().getId());
        }
    }
}
