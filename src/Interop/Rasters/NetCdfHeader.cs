using System.Buffers.Binary;
using System.Text;

namespace Variogrid.Interop.Rasters;

/// <summary>The types of the classic NetCDF format that are used here, by their codes.</summary>
internal enum NetCdfType
{
    Text = 2,
    Integer = 4,
    Single = 5,
    Double = 6,
}

/// <summary>
/// The header of a classic NetCDF file with 64-bit offsets, and where it puts each variable. Those along the record
/// dimension come last, and take turns: a record holds one step of each.
/// </summary>
internal sealed class NetCdfHeader
{
    /// <summary>The most bytes in a variable, or in one record of it.</summary>
    public const long LargestVariable = uint.MaxValue - 3;

    // The tags of the header's three kinds of list.
    private const int DimensionList = 10;
    private const int VariableList = 11;
    private const int AttributeList = 12;

    private readonly List<Dimension> dimensions = [];
    private readonly List<Variable> variables = [];

    /// <summary>Those of the whole file. A value is a string, a float, a double or an array of doubles.</summary>
    public List<(string Name, object Value)> Attributes { get; } = [];

    /// <summary>From one step of a variable to its next.</summary>
    public long RecordBytes => variables.Where(variable => variable.HasRecords).Sum(variable => variable.Bytes);

    public Dimension AddDimension(string name, int length, bool isRecord = false)
    {
        dimensions.Add(new Dimension(name, length, isRecord));
        return dimensions[^1];
    }

    public Variable AddVariable(
        string name,
        NetCdfType type,
        Dimension[] shape,
        IEnumerable<(string, object)> attributes
    )
    {
        variables.Add(new Variable(name, type, shape, [.. attributes]));
        return variables[^1];
    }

    /// <summary>Settles where each variable starts, and gives the header's bytes.</summary>
    public byte[] Complete()
    {
        // The header's length does not depend on the positions that it holds.
        long position = ToBytes().Length;
        foreach (var variable in variables.OrderBy(variable => variable.HasRecords))
        {
            variable.Start = position;
            position += variable.Bytes;
        }
        return ToBytes();
    }

    public static byte[] BytesOf(params ReadOnlySpan<double> numbers)
    {
        var bytes = new byte[numbers.Length * sizeof(double)];
        for (int i = 0; i < numbers.Length; i++)
            BinaryPrimitives.WriteDoubleBigEndian(bytes.AsSpan(i * sizeof(double)), numbers[i]);
        return bytes;
    }

    private static void Put(List<byte> header, long number, int size = sizeof(int))
    {
        for (int place = size - 1; place >= 0; place--)
            header.Add((byte)(number >> (8 * place)));
    }

    // Text is preceded by its length, and padded to whole words.
    private static void Put(List<byte> header, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Put(header, bytes.Length);
        header.AddRange(bytes);
        header.AddRange(new byte[-bytes.Length & 3]);
    }

    private static void PutList<T>(List<byte> header, int tag, IReadOnlyList<T> items, Action<List<byte>, T> put)
    {
        Put(header, items.Count == 0 ? 0 : tag);
        Put(header, items.Count);
        foreach (var item in items)
            put(header, item);
    }

    private static void PutDimension(List<byte> header, Dimension dimension)
    {
        Put(header, dimension.Name);
        Put(header, dimension.IsRecord ? 0 : dimension.Length);
    }

    private static void PutAttribute(List<byte> header, (string Name, object Value) attribute)
    {
        Put(header, attribute.Name);
        switch (attribute.Value)
        {
            case string text:
                Put(header, (int)NetCdfType.Text);
                Put(header, text);
                break;
            case float single:
                Put(header, (int)NetCdfType.Single);
                Put(header, 1);
                Put(header, BitConverter.SingleToInt32Bits(single));
                break;
            default:
                double[] numbers = attribute.Value as double[] ?? [(double)attribute.Value];
                Put(header, (int)NetCdfType.Double);
                Put(header, numbers.Length);
                header.AddRange(BytesOf(numbers));
                break;
        }
    }

    private void PutVariable(List<byte> header, Variable variable)
    {
        Put(header, variable.Name);
        Put(header, variable.Shape.Length);
        foreach (var dimension in variable.Shape)
            Put(header, dimensions.IndexOf(dimension));
        PutList(header, AttributeList, variable.Attributes, PutAttribute);
        Put(header, (int)variable.Type);
        Put(header, variable.Bytes);
        Put(header, variable.Start, sizeof(long));
    }

    private byte[] ToBytes()
    {
        List<byte> header = [.. "CDF\x02"u8];
        Put(header, dimensions.Find(dimension => dimension.IsRecord)?.Length ?? 0);
        PutList(header, DimensionList, dimensions, PutDimension);
        PutList(header, AttributeList, Attributes, PutAttribute);
        PutList(header, VariableList, variables, PutVariable);
        return [.. header];
    }

    public sealed record Dimension(string Name, int Length, bool IsRecord);

    /// <summary>A variable of numbers.</summary>
    public sealed record Variable(string Name, NetCdfType Type, Dimension[] Shape, (string, object)[] Attributes)
    {
        /// <summary>Its position in the file, once the header is complete.</summary>
        public long Start { get; set; }

        public bool HasRecords => Shape is [{ IsRecord: true }, ..];

        /// <summary>Its size, or that of one record of it.</summary>
        public long Bytes =>
            Shape
                .Where(dimension => !dimension.IsRecord)
                .Aggregate(Type == NetCdfType.Double ? 8L : 4L, (bytes, dimension) => bytes * dimension.Length);
    }
}
