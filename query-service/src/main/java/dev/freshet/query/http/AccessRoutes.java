package dev.freshet.query.http;

import dev.freshet.json.Fields;
import dev.freshet.query.access.Caller;
import dev.freshet.query.access.Groups;
import dev.freshet.query.access.Tokens;
import dev.freshet.query.operations.Records;
import dev.freshet.query.web.ApiRequest;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Tokens and groups. */
@RestController
@RequestMapping("/v1")
record AccessRoutes(Tokens tokens, Groups groups) {

    @PostMapping("/tokens")
    Tokens.Issued issue(HttpServletRequest request) throws IOException {
        ApiRequest call = ApiRequest.ofAdmin(request);
        Fields body = call.json().allowOnly(List.of("user", "groups", "workspaces", "admin", "expiresAt"));
        Caller holder = new Caller(
                body.required("user"),
                Set.copyOf(body.strings("groups").orElse(List.of())),
                Set.copyOf(body.strings("workspaces").orElse(List.of(call.workspace()))),
                body.flag("admin").orElse(false));
        return tokens.issue(holder, body.time("expiresAt").orElse(null));
    }

    @GetMapping("/tokens")
    Map<String, ?> listTokens(HttpServletRequest request) {
        ApiRequest.ofAdmin(request);
        return Map.of(
                "tokens",
                tokens.list().stream()
                        .map(Records::show)
                        .peek(token -> token.remove("parent"))
                        .toList());
    }

    @DeleteMapping("/tokens/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void revoke(HttpServletRequest request, @PathVariable String id) {
        ApiRequest.ofAdmin(request);
        tokens.revoke(id);
    }

    @PutMapping("/groups")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void setGroup(HttpServletRequest request) throws IOException {
        ApiRequest call = ApiRequest.ofAdmin(request);
        Fields body = call.json();
        groups.set(
                call.workspace(),
                body.required("name"),
                body.strings("members").orElseThrow(() -> body.invalid("members", "is required")));
    }

    @GetMapping("/groups")
    Map<String, ?> listGroups(HttpServletRequest request) {
        return Map.of(
                "groups",
                groups.list(ApiRequest.ofAdmin(request).workspace()).stream()
                        .map(Records::show)
                        .toList());
    }
}
