namespace Plastic.Compat.Migration;

/// <summary>The class that the guide's examples act on, as the tests see it.</summary>
public interface ICart
{
    const string Source = """
        namespace Guide;

        [Mark]
        public class Cart : Plastic.Compat.Migration.ICart
        {
            [Mark] private int _size = 1;
            private string _label;
            private static int s_last;

            [Mark, Throws(typeof(DivideByZeroException))]
            public int Share([Mark] int people) => 12 / people;

            public int Read() => _size;
            public void Write(int size) => _size = size;
            public override string ToString() => "cart";
            private int Seven() => 7;
            private void Keep(int size) => s_last = size;
        }
        """;

    int Share(int people);

    int Read();

    void Write(int size);
}
