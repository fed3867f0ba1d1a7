package dev.freshet.query.web;

import static java.util.Objects.requireNonNullElse;

import dev.freshet.query.error.Refusal;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.boot.webmvc.error.ErrorController;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Words as a problem what the servlet container, a filter or a library refuses by itself. */
@RestController
public final class ErrorPage implements ErrorController {
    private final ProblemResponses problems;

    ErrorPage(ProblemResponses problems) {
        this.problems = problems;
    }

    @RequestMapping("/error")
    void error(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof Refusal refusal) {
            problems.refused(refusal, response);
        } else {
            HttpStatus status = request.getAttribute(RequestDispatcher.ERROR_STATUS_CODE) instanceof Integer code
                    ? HttpStatus.resolve(code)
                    : null;
            problems.write(response, requireNonNullElse(status, HttpStatus.NOT_FOUND), null);
        }
    }
}
