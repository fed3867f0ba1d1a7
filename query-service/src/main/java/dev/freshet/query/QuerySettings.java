package dev.freshet.query;

import dev.freshet.backbone.config.Section;
import dev.freshet.query.alerts.AlertSettings;
import dev.freshet.query.answer.AnswerSettings;
import dev.freshet.query.eval.EvalSettings;
import dev.freshet.query.insights.InsightSettings;
import dev.freshet.query.search.SearchSettings;
import dev.freshet.query.signin.SignInSettings;
import dev.freshet.query.slack.SlackSettings;
import java.util.Optional;

/** All that the query service reads from the configuration, but for the models. */
public record QuerySettings(
        SearchSettings search,
        AnswerSettings answers,
        EvalSettings eval,
        InsightSettings insights,
        AlertSettings alerts,
        SignInSettings signIn,
        Optional<SlackSettings> slack) {

    public static QuerySettings read(Section root) {
        return new QuerySettings(
                SearchSettings.read(root.section("search")),
                AnswerSettings.read(root.section("answers")),
                EvalSettings.read(root.section("eval")),
                InsightSettings.read(root.section("insights")),
                AlertSettings.read(root.section("alerts")),
                SignInSettings.read(root),
                SlackSettings.read(root.section("slack")));
    }
}
