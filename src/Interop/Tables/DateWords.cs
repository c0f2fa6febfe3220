namespace Variogrid.Interop.Tables;

/// <summary>The words that dates are written with, in the main languages of Europe.</summary>
internal static class DateWords
{
    private const int ShortestMonth = 3;
    private const int ShortestWeekday = 2;

    private const string Accented = "áàâäãåçčéèêěëíìîıñóòôöõřšşúùûüůýžźńśęąłğ";
    private const string Unaccented = "aaaaaacceeeeeiiiinooooorssuuuuuyzznsealg";

    // Without accents. Where two languages shorten different months alike, the earlier wins: "mar" is not Finnish.
    private static readonly string[][] Months = Words(
        "january february march april may june july august september october november december",
        "januar februar marz april mai juni juli august september oktober november dezember",
        "janner feber maerz april mai juni juli august september oktober november dezember",
        "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
        "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
        "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
        "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
        "januari februari maart april mei juni juli augustus september oktober november december",
        "januari februari marts april maj juni juli augusti september oktober november desember",
        "styczen luty marzec kwiecien maj czerwiec lipiec sierpien wrzesien pazdziernik listopad grudzien",
        "stycznia lutego marca kwietnia maja czerwca lipca sierpnia wrzesnia pazdziernika listopada grudnia",
        "leden unor brezen duben kveten cerven cervenec srpen zari rijen listopad prosinec",
        "ledna unora brezna dubna kvetna cervna cervence srpna zari rijna listopadu prosince",
        "ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie decembrie",
        "januar februar marcius aprilis majus junius julius augusztus szeptember oktober november december",
        "ocak subat mart nisan mayis haziran temmuz agustos eylul ekim kasim aralik",
        "tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesakuuta heinakuuta elokuuta syyskuuta lokakuuta "
            + "marraskuuta joulukuuta",
        "январь февраль март апрель май июнь июль " + "август сентябрь октябрь ноябрь декабрь",
        "января февраля марта апреля мая июня июля " + "августа сентября октября ноября декабря"
    );

    private static readonly string[] RomanMonths = "i ii iii iv v vi vii viii ix x xi xii".Split(' ');

    private static readonly string[][] Weekdays = Words(
        "monday tuesday wednesday thursday friday saturday sunday",
        "montag dienstag mittwoch donnerstag freitag samstag sonntag",
        "lundi mardi mercredi jeudi vendredi samedi dimanche",
        "lunes martes miercoles jueves viernes sabado domingo",
        "lunedi martedi mercoledi giovedi venerdi sabato domenica",
        "segunda terca quarta quinta sexta sabado domingo",
        "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
        "mandag tisdag tirsdag onsdag torsdag fredag lordag sondag"
    );

    // The endings of ordinals, and the words that link a date's parts.
    private static readonly HashSet<string> Fillers =
    [
        .. "st nd rd th er º of the at de del den um uhr a as om kl klo feira r г t z 年 月 日".Split(' '),
    ];

    /// <summary>In lower case and without accents, as the other members take it.</summary>
    public static string Plain(string word) =>
        string.Concat(
            word.ToLowerInvariant()
                .Select(letter => Accented.IndexOf(letter) is >= 0 and var at ? Unaccented[at] : letter)
        );

    /// <summary>From 1, for a month's name or the start of it; null for any other word.</summary>
    public static int? Month(string word)
    {
        if (word is "mrz" or "mrt")
            return 3;
        if (Array.IndexOf(RomanMonths, word) is >= 0 and var roman)
            return roman + 1;
        if (word.Length < ShortestMonth)
            return null;

        bool Starts(string name) => name.StartsWith(word, StringComparison.Ordinal);
        foreach (string[] names in Months)
        {
            if (Array.IndexOf(names, word) is >= 0 and var whole)
                return whole + 1;
            if (names.Count(Starts) == 1)
                return Array.FindIndex(names, Starts) + 1;
        }
        return null;
    }

    public static bool IsWeekday(string word) =>
        word.Length >= ShortestWeekday
        && Weekdays.Any(names => names.Any(name => name.StartsWith(word, StringComparison.Ordinal)));

    public static bool IsFiller(string word) => Fillers.Contains(word);

    /// <summary>Hours ahead of UTC; null for a name that is not known.</summary>
    public static int? Zone(string name) =>
        name.ToUpperInvariant() switch
        {
            "Z" or "UT" or "UTC" or "GMT" or "WET" => 0,
            "CET" or "MEZ" or "BST" or "WEST" => 1,
            "CEST" or "MESZ" or "EET" => 2,
            "EEST" => 3,
            "EDT" => -4,
            "EST" or "CDT" => -5,
            "CST" or "MDT" => -6,
            "MST" or "PDT" => -7,
            "PST" => -8,
            _ => null,
        };

    private static string[][] Words(params string[] languages) => Array.ConvertAll(languages, line => line.Split(' '));
}
