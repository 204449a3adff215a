using System.Text;

namespace SpatialPanel;

/// <summary>Writes a file beside its target and then renames it, so that a failure never leaves half a file in place of a good one.</summary>
internal static class AtomicFile
{
    /// <summary>Writes UTF-8 without a mark, with "\n" for a new line.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <summary><paramref name="write"/> must leave the stream open.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0', StringComparison.Ordinal) || Directory.Exists(path))
        {
            throw new BadInputException($"Cannot write '{path}': give the name of a file.") { File = path };
        }

        try
        {
            Replace(new FileInfo(path), write);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            string reason = error switch
            {
                DirectoryNotFoundException => "its folder does not exist.",
                UnauthorizedAccessException => "permission is denied.",
                _ => error.Message,
            };
            throw new BadInputException($"Cannot write {path}: {reason}", error) { File = path };
        }
    }

    private static void Replace(FileInfo file, Action<Stream> write)
    {
        if (file.Exists && WriteIfPipe(file, write))
        {
            return;
        }

        string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string draft = Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}.tmp");
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.Write))
            {
                if (!OperatingSystem.IsWindows() && File.Exists(target))
                {
                    File.SetUnixFileMode(draft, File.GetUnixFileMode(target));
                }

                write(stream);
                stream.Flush(flushToDisk: true);
            }

            File.Move(draft, target, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft))
            {
                File.Delete(draft);
            }
        }
    }

    // A pipe or device must be written to, not replaced. Opening also refuses a read-only file, which a rename would not.
    private static bool WriteIfPipe(FileInfo file, Action<Stream> write)
    {
        using var stream = new FileStream(file.FullName, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        bool isPipe = !stream.CanSeek || file.DirectoryName == "/dev";
        if (isPipe)
        {
            write(stream);
        }

        return isPipe;
    }
}
