/** The baseline for start-up. */
final class Empty {
  private Empty() {}

  public static void main(String[] args) {}
}
