using Microsoft.Win32.SafeHandles;

namespace Variogrid.Tools.Running;

/// <summary>A scratch file in which many threads set results aside. It is made when it is first needed.</summary>
/// <param name="beside">The path of an output.</param>
internal sealed class Spool(string beside) : IDisposable
{
    private readonly Lock gate = new();
    private FileStream? file;
    private SafeFileHandle? handle;
    private long length;

    /// <summary>Where so many bytes may be written.</summary>
    public long Reserve(long bytes)
    {
        lock (gate)
        {
            file ??= ScratchFile.Beside(beside);
            handle ??= file.SafeFileHandle;
            length += bytes;
            return length - bytes;
        }
    }

    /// <summary>Where the bytes were put.</summary>
    public long Add(ReadOnlySpan<byte> bytes)
    {
        long offset = Reserve(bytes.Length);
        Write(offset, bytes);
        return offset;
    }

    public void Write(long offset, ReadOnlySpan<byte> bytes) => RandomAccess.Write(handle!, bytes, offset);

    public void Read(long offset, Span<byte> bytes)
    {
        for (int done = 0, count; done < bytes.Length; done += count)
        {
            count = RandomAccess.Read(handle!, bytes[done..], offset + done);
            if (count == 0)
                throw new EndOfStreamException("The scratch file ends early.");
        }
    }

    public void Dispose() => file?.Dispose();
}
