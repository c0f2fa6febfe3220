namespace Variogrid.Algorithms;

/// <summary>What was last used, up to a bound on its memory. Threads share it.</summary>
/// <param name="mostBytes">Beyond this, what has waited longest is dropped.</param>
/// <param name="bytesOf">The size of a value, which is above 0.</param>
internal sealed class BoundedCache<TKey, TValue>(long mostBytes, Func<TValue, long> bytesOf)
    where TKey : notnull
{
    private readonly Lock gate = new();
    private readonly Dictionary<TKey, LinkedListNode<Entry>> entries = [];
    private readonly LinkedList<Entry> oldestFirst = [];
    private long bytes;

    /// <param name="key">What tells values apart.</param>
    /// <param name="make">Makes that key's value, the same each time.</param>
    public TValue For(TKey key, Func<TValue> make)
    {
        var entry = Touch(key, make);

        // Outside the lock, so that threads make different values side by side.
        var (value, size) = entry.Made.Value;
        if (entry.Bytes == 0)
            Admit(entry, size);
        return value;
    }

    private Entry Touch(TKey key, Func<TValue> make)
    {
        lock (gate)
        {
            if (entries.TryGetValue(key, out var node))
                oldestFirst.Remove(node);
            else
                entries[key] = node = new(new Entry(key, new Lazy<Sized>(() => Measured(make()))));
            oldestFirst.AddLast(node);
            return node.Value;
        }
    }

    private Sized Measured(TValue value) => new(value, bytesOf(value));

    private void Admit(Entry entry, long size)
    {
        lock (gate)
        {
            bool isHeld = entries.TryGetValue(entry.Key, out var node) && node.Value == entry;
            if (!isHeld || entry.Bytes > 0)
                return;

            entry.Bytes = size;
            bytes += size;
            while (bytes > mostBytes)
                DropOldest();
        }
    }

    private void DropOldest()
    {
        var oldest = oldestFirst.First!.Value;
        oldestFirst.RemoveFirst();
        entries.Remove(oldest.Key);
        bytes -= oldest.Bytes;
    }

    private readonly record struct Sized(TValue Value, long Bytes);

    private sealed class Entry(TKey key, Lazy<Sized> made)
    {
        public TKey Key => key;

        public Lazy<Sized> Made => made;

        /// <summary>0 until the value is made.</summary>
        public long Bytes { get; set; }
    }
}
