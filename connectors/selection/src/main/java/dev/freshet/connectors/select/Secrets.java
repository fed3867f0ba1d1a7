package dev.freshet.connectors.select;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.Pattern;

/** Recognises files that are likely to be secrets. It is a safety net, and finds no password in ordinary text. */
final class Secrets {
    private static final Globs NAMES = Globs.of(
            ".env* *.env",
            "id_{rsa,dsa,ecdsa,ed25519}{,_sk} *.{pem,key,p8,p12,pfx,ppk,jks,keystore,keytab,kdbx}",
            "{.,_}netrc .pgpass .my.cnf .npmrc .pypirc .git-credentials .htpasswd .vault-token .s3cfg .dockercfg",
            "credentials !credentials/ {credentials,secret,secrets}.{json,yaml,yml,toml,xml,ini,properties}",
            "client_secret*.json kubeconfig *.kubeconfig *.tfstate *.tfstate.* *.tfvars",
            ".ssh/ .aws/ .azure/ .gnupg/ .kube/ **/.docker/config.json");

    /** The first line alone is also in manuals and parsers, so key material must follow, however it is quoted. */
    private static final Pattern PEM = Pattern.compile("PRIVATE KEY(?: BLOCK)?-----"
            + "(?:[\\s\"'+,#>*]|\\\\[rn]|(?:Proc-Type|DEK-Info|Version|Comment):[^\\n\\\\]{0,200}+){0,200}+"
            + "[A-Za-z0-9+/]{40}");

    /** How an archive's text names each of its files. */
    private static final Pattern INNER_FILE = Pattern.compile("(?m)^#{1,6} File: (.++)$");

    private Secrets() {}

    /** Whether the text of an archive has a file whose name would keep it out, were it unpacked. */
    static boolean holdsSecretFile(String archive) {
        return INNER_FILE
                .matcher(archive)
                .results()
                .anyMatch(file -> isNamedLikeOne(file.group(1).replace("\\", ""), false));
    }

    static boolean isNamedLikeOne(String path, boolean folder) {
        return NAMES.matches(path, folder);
    }

    static boolean holdsPrivateKey(byte[] bytes) {
        String text = new String(bytes, ISO_8859_1);
        // In UTF-16 and UTF-32, ASCII has zeros between its letters.
        String ascii = text.contains("K\0E\0Y") || text.contains("K\0\0\0E") ? text.replace("\0", "") : text;
        return holdsPrivateKey(ascii);
    }

    static boolean holdsPrivateKey(String text) {
        return text.startsWith("PuTTY-User-Key-File-") || PEM.matcher(text).find();
    }
}
