package dev.freshet.app.compatibility;

import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.model.AccessModifier;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChangeType;
import japicmp.model.JApiConstructor;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javassist.CtClass;
import javassist.CtMember;
import javassist.Modifier;

/** Lists the changes between two jars that would stop a plug-in from linking or from compiling. */
final class ApiBreaks {
    private static final Set<JApiCompatibilityChangeType> HARMLESS = Set.of(
            JApiCompatibilityChangeType.METHOD_NEW_DEFAULT,
            JApiCompatibilityChangeType.METHOD_ABSTRACT_NOW_DEFAULT,
            JApiCompatibilityChangeType.METHOD_DEFAULT_ADDED_IN_IMPLEMENTED_INTERFACE);

    /** Plug-ins make these, to pass them to {@code Content}. Other Avro records they only read. */
    private static final Set<String> RECORDS_THAT_PLUGINS_MAKE = Set.of("dev.freshet.schemas.avro.OutlineEntry");

    private static final Set<String> AVRO_BASES =
            Set.of("org.apache.avro.specific.SpecificRecordBase", "dev.freshet.schemas.TrustedRecord");

    private ApiBreaks() {}

    static List<String> between(Path before, Path after, String libraries) {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setAccessModifier(AccessModifier.PROTECTED);
        options.setNoAnnotations(true);
        options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        options.setOldClassPath(classPath(before, libraries));
        options.setNewClassPath(classPath(after, libraries));
        List<String> breaks = new ArrayList<>();
        for (JApiClass type : new JarArchiveComparator(options).compare(archive(before), archive(after))) {
            String name = type.getFullyQualifiedName();
            note(name, type, breaks);
            note(name + " superclass", type.getSuperclass(), breaks);
            type.getInterfaces()
                    .forEach(parent -> note(name + " as " + parent.getFullyQualifiedName(), parent, breaks));
            type.getFields().forEach(field -> note(name + "." + field.getName(), field, breaks));
            type.getMethods().forEach(method -> note(name + "." + method.getName(), method, breaks));
            type.getConstructors().stream()
                    .filter(constructor -> !isOutgrownByAvro(type, constructor))
                    .forEach(constructor -> note(name + " constructor", constructor, breaks));
            type.getOldClass()
                    .ifPresent(old -> type.getNewClass().ifPresent(now -> noteWhatJapicmpMisses(old, now, breaks)));
        }
        breaks.removeIf(found -> found.startsWith(ApiClasses.RUNTIME_ONLY));
        return breaks;
    }

    private static void note(String name, JApiCompatibility element, List<String> breaks) {
        element.getCompatibilityChanges().stream()
                .filter(change -> !change.isBinaryCompatible() || !change.isSourceCompatible())
                .filter(change -> !HARMLESS.contains(change.getType()))
                .forEach(change -> breaks.add(name + ": " + change.getType()));
    }

    /** Avro generates one constructor of all fields, so a new field always replaces it. A lost field loses its getter. */
    private static boolean isOutgrownByAvro(JApiClass type, JApiConstructor constructor) {
        return type.getSuperclass()
                        .getOldSuperclassName()
                        .filter(AVRO_BASES::contains)
                        .isPresent()
                && !constructor.getParameters().isEmpty()
                && !RECORDS_THAT_PLUGINS_MAKE.contains(type.getFullyQualifiedName());
    }

    /** It passes over type arguments, and over abstract methods that a plug-in's subclass cannot even see. */
    private static void noteWhatJapicmpMisses(CtClass before, CtClass after, List<String> breaks) {
        Map<String, CtMember> earlier = membersOf(before);
        membersOf(after).forEach((name, member) -> {
            CtMember old = earlier.get(name);
            if (isAbstract(member) && (old == null || !isAbstract(old))) {
                breaks.add(name + ": newly abstract");
            }
            if (old != null
                    && ApiClasses.isVisible(old.getModifiers())
                    && !Objects.equals(old.getGenericSignature(), member.getGenericSignature())) {
                breaks.add(name + ": other type arguments");
            }
        });
    }

    private static Map<String, CtMember> membersOf(CtClass type) {
        return Stream.<CtMember>concat(Stream.of(type.getDeclaredFields()), Stream.of(type.getDeclaredBehaviors()))
                .collect(Collectors.toMap(
                        member -> type.getName() + "." + member.getName() + member.getSignature(), member -> member));
    }

    private static boolean isAbstract(CtMember member) {
        return Modifier.isAbstract(member.getModifiers());
    }

    private static List<String> classPath(Path jar, String libraries) {
        return Stream.concat(Stream.of(jar.toString()), Stream.of(libraries.split(File.pathSeparator)))
                .filter(entry -> new File(entry).exists())
                .toList();
    }

    private static JApiCmpArchive archive(Path jar) {
        return new JApiCmpArchive(jar.toFile(), jar.getFileName().toString());
    }
}
