mod objectives;
mod synthesis;
mod theorems;
