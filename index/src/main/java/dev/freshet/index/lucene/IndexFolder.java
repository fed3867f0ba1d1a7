package dev.freshet.index.lucene;

import java.io.Closeable;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.IndexFileNames;
import org.apache.lucene.index.IndexFormatTooNewException;
import org.apache.lucene.index.IndexFormatTooOldException;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.Lock;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NRTCachingDirectory;
import org.apache.lucene.store.NativeFSLockFactory;
import org.apache.lucene.store.NoLockFactory;
import org.apache.lucene.util.IOUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The index's files, locked against other processes.
 *
 * <p>An interrupt closes any file channel that its thread touches. So files are read through memory maps, and the lock
 * is held here: Lucene would check its channel whenever a search lets go of old files.
 */
record IndexFolder(Path path, Directory directory, Lock lock) implements Closeable {
    private static final Logger LOG = LoggerFactory.getLogger(IndexFolder.class);

    /** Most segments are tiny and merged away within seconds. Making and mapping their files took most of a write. */
    private static final int CACHED_SEGMENT_MB = 2;

    private static final int CACHED_MB = 32;

    static IndexFolder lock(Path path) throws IOException {
        Directory files = new MMapDirectory(path, NoLockFactory.INSTANCE);
        return new IndexFolder(
                path,
                new NRTCachingDirectory(files, CACHED_SEGMENT_MB, CACHED_MB),
                NativeFSLockFactory.INSTANCE.obtainLock(files, IndexWriter.WRITE_LOCK_NAME));
    }

    /**
     * Checks the last commit and returns its data. A damaged index is deleted, since replay restores it.
     *
     * @throws IllegalStateException if a newer version wrote it
     */
    CommitData recover() throws IOException {
        try {
            String commitFile = SegmentInfos.getLastCommitSegmentsFileName(directory);
            return commitFile == null ? CommitData.EMPTY : verify(commitFile);
        } catch (CorruptIndexException
                | IndexFormatTooOldException
                | EOFException
                | NoSuchFileException
                | FileNotFoundException damage) {
            LOG.warn(
                    "The index in {} is damaged ({}); starting empty, to fill it again from Kafka",
                    path,
                    damage.getClass().getSimpleName());
            deleteIndexFiles();
            return CommitData.EMPTY;
        }
    }

    private CommitData verify(String commitFile) throws IOException {
        // The checksum comes first, so that damage cannot pass for a newer format.
        verifyChecksum(commitFile);
        SegmentInfos commit;
        try {
            commit = SegmentInfos.readCommit(directory, commitFile);
        } catch (IndexFormatTooNewException | IllegalArgumentException unknownCodec) {
            throw new IllegalStateException(tooNew("a newer Lucene format"), unknownCodec);
        }
        int format = CommitData.formatOf(commit.getUserData());
        if (format > CommitData.FORMAT) {
            throw new IllegalStateException(tooNew("format " + format));
        }
        if (format < CommitData.OLDEST_FORMAT) {
            throw new IndexFormatTooOldException(commitFile, "format " + format);
        }
        for (String file : commit.files(false)) {
            verifyChecksum(file);
        }
        return CommitData.parse(commit.getUserData());
    }

    private String tooNew(String found) {
        return "The index in %s has %s, but this version of Freshet reads format %d. Upgrade, or delete that folder to have it filled again."
                .formatted(path, found, CommitData.FORMAT);
    }

    private void verifyChecksum(String file) throws IOException {
        try (IndexInput input = directory.openInput(file, IOContext.READONCE)) {
            CodecUtil.checksumEntireFile(input);
        }
    }

    /** Leaves alone whatever else someone has put in the folder. */
    void deleteIndexFiles() throws IOException {
        for (String file : directory.listAll()) {
            if (file.startsWith(IndexFileNames.SEGMENTS)
                    || file.startsWith(IndexFileNames.PENDING_SEGMENTS)
                    || IndexFileNames.CODEC_FILE_PATTERN.matcher(file).matches()) {
                directory.deleteFile(file);
            }
        }
    }

    @Override
    public void close() throws IOException {
        IOUtils.close(lock, directory);
    }
}
