using System.Text;

namespace SpinLink.IO;

/// <summary>Writes a file whole or not at all, so that a crash or a full disk never damages what was there.</summary>
internal static class AtomicFile
{
    /// <summary>Starts the name of every temporary file.</summary>
    public const string TemporaryPrefix = ".spinlink-";

    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Fills a temporary file beside <paramref name="path"/> and renames it. Missing folders are made.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        // Renaming over a link would replace the link, and leave the file that the user meant unchanged.
        var file = new FileInfo(path);
        string target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
        string folder = Directory.CreateDirectory(Path.GetDirectoryName(target)!).FullName;
        string temporary = Path.Combine(folder, $"{TemporaryPrefix}{Guid.NewGuid():N}.tmp");
        try
        {
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                write(stream);
                if (stream.CanWrite)
                {
                    stream.Flush(flushToDisk: true);
                }
            }

            File.Move(temporary, target, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }

    /// <summary>Writes UTF-8 with <c>\n</c> line ends.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, Utf8, bufferSize: 1 << 16, leaveOpen: true) { NewLine = "\n" };
        write(writer);
    });

    /// <inheritdoc cref="WriteText(string, Action{TextWriter})"/>
    public static void WriteText(string path, string text) => WriteText(path, writer => writer.Write(text));
}
