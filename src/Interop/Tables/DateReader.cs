using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Variogrid.Interop.Tables;

/// <summary>
/// Reads a column as dates, or as plain numbers that count time. Missing values become NaN; whatever is doubtful is
/// refused, with its row and the option that settles it.
/// </summary>
internal sealed partial class DateReader(AttributeTable table, Column column, ReadOptions options, Job job)
{
    // Enough to tell dates from codes that happen to look like one, and few enough to ask it of every column.
    private const int CellsTried = 20;
    private const int RowsSearched = 2000;

    // Enough texts that parsing them outweighs the cost of handing them to a thread.
    private const int TextsPerTask = 1 << 12;

    private const string Remedy = "Correct it, or if it stands for a missing date, name it with --no-data.";

    /// <summary>That of --date-order.</summary>
    public DateOrder Order { get; init; }

    /// <summary>The scale of other times that these must go with. It settles what the column leaves open.</summary>
    public Timescale? Like { get; init; }

    /// <summary>
    /// Whether the first few cells are dates. Numbers, such as years, count only under a name that speaks of time.
    /// </summary>
    public static bool HoldsDates(AttributeTable table, Column column)
    {
        var filled = Enumerable.Range(0, Math.Min(table.RowCount, RowsSearched)).Select(column.RawText);
        string[] texts = [.. filled.Where(text => !NumberText.IsMissing(text)).Take(CellsTried)];
        if (texts.Length == 0)
            return false;

        static bool IsDate(WrittenDate? written) => written is { } date && date.In(date.Evidence).Exists;
        double[] numbers = [.. texts.Select(NumberIn).Where(double.IsFinite)];
        if (numbers.Length < texts.Length)
            return 2 * texts.Count(text => double.IsNaN(NumberIn(text)) && IsDate(DateText.Parse(text))) > texts.Length;

        return DateNumbers.FormOf(numbers) is { } form
            && (form == DateNumbers.Compact || NameOfTime().IsMatch(column.Name))
            && numbers.All(number => IsDate(form.Read(number)));
    }

    public DateColumn Read()
    {
        // A network repeats each date at every station, so each text is read only once.
        var (entries, entryOfRow) = DistinctEntries();
        job.ForRanges(entries.Length, TextsPerTask, (start, end) => Array.ForEach(entries[start..end], Parse));

        Entry[] filled = Array.FindAll(entries, entry => !entry.IsMissing);
        if (Array.Find(filled, entry => entry.Date is null && double.IsNaN(entry.Number)) is { } unreadable)
            throw Fault(
                unreadable,
                "which is no date. Write it like 2020-03-04, or if it stands for a missing one, name it with --no-data."
            );

        var scale = AreJustNumbers(filled) ? TakeAsNumbers(filled) : TakeAsDates(filled);
        return new DateColumn(Array.ConvertAll(entryOfRow, entry => entry.Days), scale, row => entryOfRow[row].Unit);
    }

    private static double NumberIn(string text)
    {
        // A log of a million moments should not wait for two patterns to fail on each.
        if (text.Contains(':'))
            return double.NaN;

        double number = NumberText.Parse(text, DecimalMark.Point);
        return double.IsNaN(number) ? NumberText.Parse(text, DecimalMark.Comma) : number;
    }

    private static string Words(DateOrder order) => order == DateOrder.DayFirst ? "the day first" : "the month first";

    private (Entry[] Entries, Entry[] EntryOfRow) DistinctEntries()
    {
        var known = new Dictionary<string, Entry>();
        var entryOfRow = new Entry[table.RowCount];
        for (int row = 0; row < entryOfRow.Length; row++)
        {
            string text = column.RawText(row);
            entryOfRow[row] = CollectionsMarshal.GetValueRefOrAddDefault(known, text, out _) ??= new Entry(text, row);
        }
        return ([.. known.Values.OrderBy(entry => entry.Row)], entryOfRow);
    }

    private void Parse(Entry entry)
    {
        string text = entry.Text;
        entry.IsMissing = NumberText.IsMissing(text) || options.NoData.Contains(text, StringComparer.OrdinalIgnoreCase);
        if (entry.IsMissing)
            return;

        bool hasComma = options.DecimalMark == DecimalMark.Comma || table.HintsAtDecimalComma;
        double number = hasComma && text.Contains(',') ? NumberText.Parse(text, DecimalMark.Comma) : NumberIn(text);
        if (double.IsFinite(number))
            entry.Number = number;
        else
            entry.Date = DateText.Parse(text);
    }

    /// <summary>Turns the numbers into dates, unless they are none.</summary>
    private bool AreJustNumbers(Entry[] entries)
    {
        if (Like is { IsCalendar: false })
            return true;

        Entry[] bare = Array.FindAll(entries, entry => entry.Date is null);
        if (bare.Length == 0)
            return false;

        double[] numbers = Array.ConvertAll(bare, entry => entry.Number);
        if (DateNumbers.FormOf(numbers) is not { } form)
        {
            var usual = DateNumbers.UsualFormOf(numbers);
            if (usual is null && Like is null && bare.Length == entries.Length)
                return true;
            throw Fault(
                bare.First(entry => usual?.Fits(entry.Number) != true),
                $"a number that is no date, though the others are. {Remedy}"
            );
        }

        foreach (var entry in bare)
            entry.Date = form.Read(entry.Number);
        if (form.Guess is { } guess)
            job.Notice($"The numbers in {column.Name} were read as {guess}: {Reading(bare[0], DateOrder.Auto)}.");
        return false;
    }

    private Timescale TakeAsNumbers(Entry[] entries)
    {
        if (Array.Find(entries, entry => entry.Date is not null) is { } date)
            throw Fault(date, "a date, but the samples count time in plain numbers. Give both in the same way.");

        foreach (var entry in entries)
            (entry.Days, entry.Unit) = (entry.Number, DateUnit.Number);
        return new Timescale(DateUnit.Number);
    }

    private Timescale TakeAsDates(Entry[] entries)
    {
        var order = SettleOrder(entries);
        if (Array.Find(entries, entry => !entry.Parts.In(order).Exists) is { } impossible)
            throw Fault(
                impossible,
                impossible.Parts.Year is < WrittenDate.FirstYear or > WrittenDate.LastYear
                    ? $"but years must lie in {WrittenDate.FirstYear} to {WrittenDate.LastYear}. {Remedy}"
                    : $"but there is no such date or time. {Remedy}"
            );

        // Midnights are dates, which a zone must not move into the evening before.
        bool isUtc =
            Like is { IsUtc: true }
            || entries.Any(entry => entry.Parts.Seconds != 0)
                && entries.Any(entry => entry.Parts.ZoneMinutes is not null);
        foreach (var entry in entries)
        {
            var date = entry.Parts.In(order);
            var time = date.Local.AddMinutes(isUtc ? -(date.ZoneMinutes ?? 0) : 0);
            entry.Days = Timescale.DaysOf(time);
            entry.Unit = date.Unit == DateUnit.Day ? Timescale.UnitNeededBy(time) : date.Unit;
        }

        ReportDoubts(entries, order, isUtc);
        var unit = entries.Length == 0 ? DateUnit.Day : entries.Max(entry => entry.Unit);
        return new Timescale(unit) { Order = order, IsUtc = isUtc };
    }

    private DateOrder SettleOrder(Entry[] entries)
    {
        var proof = Array.Find(entries, entry => entry.Parts.Evidence != DateOrder.Auto);
        var order = Order != DateOrder.Auto ? Order : proof?.Parts.Evidence ?? Like?.Order ?? DateOrder.Auto;
        if (order == DateOrder.Auto && Array.Find(entries, entry => entry.Parts.IsAmbiguous) is { } doubtful)
            throw Fault(
                doubtful,
                $"which could be {IsoDates.Text(doubtful.Parts.Local)} or "
                    + $"{IsoDates.Text(doubtful.Parts.In(DateOrder.MonthFirst).Local)}, and no other row tells which. "
                    + "Give --date-order day-first or month-first."
            );

        bool Contradicts(Entry entry) => entry.Parts.Evidence != DateOrder.Auto && entry.Parts.Evidence != order;
        if (Array.Find(entries, Contradicts) is not { } contrary)
            return order;

        string conflict =
            Order == DateOrder.Auto
                ? $"{table.DescribeRow(proof!.Row)} has {Words(order)} ({Wording.Quoted(proof.Text)}). "
                    + "Write all dates in one way."
                : $"--date-order puts {Words(order)}. Correct the one or the other.";
        throw Fault(contrary, $"which has {Words(contrary.Parts.Evidence)}, but {conflict}");
    }

    private void ReportDoubts(Entry[] entries, DateOrder order, bool isUtc)
    {
        if (Array.Find(entries, entry => entry.Parts.HasShortYear) is { } brief)
            job.Notice(
                $"{column.Name} has years of two digits, taken to lie in 1950 to 2049: {Reading(brief, order)}."
            );
        if (isUtc && entries.Any(entry => entry.Parts.ZoneMinutes is not (null or 0)))
            job.Notice($"The times in {column.Name} were moved to UTC. Any without a zone count as UTC.");

        // A spreadsheet of another country turns the dates that it can misread into its own, and leaves the rest as
        // text.
        var isText = entries.ToLookup(entry => entry.Parts.MaySwap);
        bool looksHalfConverted =
            isText[true].Any()
            && isText[true].All(entry => entry.Parts.Evidence != DateOrder.Auto)
            && isText[false].Any(entry => entry.Parts.Day != entry.Parts.Month)
            && isText[false].All(entry => entry.Parts.Day <= 12);
        if (looksHalfConverted)
            job.Notice(
                $"In {column.Name}, the dates after the 12th of a month are written in another way than the rest. "
                    + "A spreadsheet may have swapped day and month in those others: "
                    + $"check {table.DescribeRow(isText[false].First().Row)}."
            );
    }

    private static string Reading(Entry entry, DateOrder order) =>
        $"{Wording.Quoted(entry.Text)} is {IsoDates.Text(entry.Parts.In(order).Local)}";

    private InputException Fault(Entry entry, string problem) => table.Fault(column, entry.Row, problem);

    [GeneratedRegex(
        "dat(e|um|a$|o$)|time|year|month|^yr$|jahr|monat|zeit|jaar|ann[eéo]|fecha|^a[nñ]o?$|^år$|^rok$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NameOfTime();

    /// <summary>One distinct text, with the first row that holds it and all that has been made of it.</summary>
    private sealed record Entry(string Text, int Row)
    {
        public bool IsMissing { get; set; }

        public double Number { get; set; } = double.NaN;

        public WrittenDate? Date { get; set; }

        public WrittenDate Parts => Date!.Value;

        public double Days { get; set; } = double.NaN;

        public DateUnit Unit { get; set; }
    }
}
