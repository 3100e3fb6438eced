mod synthesis;
mod theorems;
