package dev.freshet.extraction;

import java.util.Locale;
import java.util.Set;

/**
 * What a name says about a file.
 *
 * @param base without its folders
 * @param extension in lower case. For a name without one, such as Dockerfile, the whole name.
 */
record FileName(String base, String extension) {
    private static final Set<String> NOT_DOCUMENTS = setOf(
            "png jpg jpeg gif bmp tif tiff webp ico icns svg svgz heic heif avif psd raw cr2 nef emf wmf",
            "mp3 wav flac ogg oga opus m4a aac wma aiff mid mp4 m4v mov avi mkv webm wmv flv mpg mpeg 3gp",
            "tar gz tgz bz2 xz zst lz4 7z rar jar war ear whl nupkg deb rpm apk cab iso dmg img vmdk qcow2",
            "exe dll so dylib msi o a lib obj pdb class pyc pyo wasm onnx safetensors ds_store",
            "ttf otf ttc woff woff2 eot pfb");
    private static final Set<String> BINARY_DOCUMENTS = setOf(
            "zip epub pdf rtf msg doc dot docx docm dotx dotm odt ott",
            "xls xlt xlsx xlsb xlsm xltx xltm ods ots ppt pps pot pptx pptm ppsx potx odp otp");
    private static final Set<String> OTHER_ZIPS =
            setOf("pages numbers key sketch xmind aar ipa xpi vsix npz pt pth keras");
    private static final Set<String> MAIL = setOf("eml mht mhtml");

    static FileName of(String path) {
        String base = path.substring(path.lastIndexOf('/') + 1);
        return new FileName(
                base, base.substring(base.lastIndexOf('.') + 1).strip().toLowerCase(Locale.ROOT));
    }

    boolean mayBeDocument() {
        return !base.contains(".") || !NOT_DOCUMENTS.contains(extension);
    }

    boolean isBinaryDocument() {
        return base.contains(".") && BINARY_DOCUMENTS.contains(extension);
    }

    /** Many programs keep their own formats in a zip, and their parts are no documents. */
    boolean mayBeArchive() {
        return extension.equals("zip") || (mayBeDocument() && !isBinaryDocument() && !OTHER_ZIPS.contains(extension));
    }

    boolean isMail() {
        return MAIL.contains(extension);
    }

    private static Set<String> setOf(String... lists) {
        return Set.of(String.join(" ", lists).split(" ", -1));
    }
}
