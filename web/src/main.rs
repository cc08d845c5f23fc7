fn main() {
    yew::Renderer::<mapsynth_web::Root>::new().render();
}
