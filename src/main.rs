/// It keeps values of one size together, which takes a tenth off a large import, and off a correction's memory.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    exdate::main()
}
