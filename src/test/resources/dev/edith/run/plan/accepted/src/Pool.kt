// sample
class Pool(var size: Int) {
    fun grow() {
        size += 1
        size += 1
    }
}
