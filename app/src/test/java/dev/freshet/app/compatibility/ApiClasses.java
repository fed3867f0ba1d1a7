package dev.freshet.app.compatibility;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;

/** Finds the classes that plug-ins may use, and copies them into a jar. */
final class ApiClasses {
    private static final Pattern NAMED = Pattern.compile(
            "dev\\.freshet\\.connectors\\.(((http|remote|contract)\\.)?\\w+|sync\\.SyncRig|extract\\.markdown\\.Markdown)");
    private static final Pattern OWN_TYPE = Pattern.compile("dev\\.freshet(\\.[a-z]\\w*)*\\.[A-Z][\\w$]*");

    /** Only the runtime can call it, with its connection to Kafka, all of which would otherwise count as API. */
    static final String RUNTIME_ONLY = "dev.freshet.connectors.sync.Publication.publishReaders";

    private ApiClasses() {}

    /** The public classes that the manual names, and every class of Freshet's that their signatures lead to. */
    static Set<String> find(List<Path> jars, ClassLoader loader) throws IOException, ClassNotFoundException {
        Set<String> found = new TreeSet<>();
        for (Path jar : jars) {
            for (String name : namesIn(jar)) {
                if (NAMED.matcher(name).matches()
                        && isVisible(loader.loadClass(name).getModifiers())) {
                    follow(name, loader, found);
                }
            }
        }
        return found;
    }

    private static void follow(String name, ClassLoader loader, Set<String> found) throws ClassNotFoundException {
        if (found.add(name)) {
            for (String next : signaturesOf(loader.loadClass(name))
                    .flatMap(signature -> OWN_TYPE.matcher(signature).results())
                    .map(MatchResult::group)
                    .toList()) {
                follow(next, loader, found);
            }
        }
    }

    private static Stream<String> signaturesOf(Class<?> type) {
        return Stream.of(
                        Stream.of(type.toGenericString()),
                        Stream.ofNullable(type.getGenericSuperclass()).map(Type::getTypeName),
                        Arrays.stream(type.getGenericInterfaces()).map(Type::getTypeName),
                        Arrays.stream(type.getDeclaredClasses())
                                .filter(nested -> isVisible(nested.getModifiers()))
                                .map(Class::getName),
                        Arrays.stream(type.getDeclaredFields())
                                .filter(field -> isVisible(field.getModifiers()))
                                .map(Field::toGenericString),
                        Arrays.stream(type.getDeclaredConstructors())
                                .filter(maker -> isVisible(maker.getModifiers()))
                                .map(Constructor::toGenericString),
                        Arrays.stream(type.getDeclaredMethods())
                                .filter(method -> isVisible(method.getModifiers()))
                                .filter(method -> !RUNTIME_ONLY.equals(type.getName() + "." + method.getName()))
                                .map(Method::toGenericString))
                .flatMap(signatures -> signatures);
    }

    static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }

    static List<String> namesIn(Path jar) throws IOException {
        try (ZipFile zip = new ZipFile(jar.toFile())) {
            return zip.stream()
                    .map(ZipEntry::getName)
                    .filter(entry -> entry.endsWith(".class"))
                    .map(entry -> entry.replaceFirst("\\.class$", "").replace('/', '.'))
                    .toList();
        }
    }

    /** Leaves out those that the loader does not have. */
    static Path copy(Collection<String> names, ClassLoader loader, Path jar) throws IOException {
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
            for (String name : names) {
                String entry = name.replace('.', '/') + ".class";
                try (InputStream in = loader.getResourceAsStream(entry)) {
                    if (in != null) {
                        out.putNextEntry(new ZipEntry(entry));
                        in.transferTo(out);
                    }
                }
            }
        }
        return jar;
    }
}
