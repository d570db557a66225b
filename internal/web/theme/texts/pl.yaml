# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: Zagraniczny eID
language: Język
accessibility: Deklaracja dostępności
privacy: Jak są wykorzystywane Twoje dane osobowe
operated_by: "Operator tej usługi logowania: {operator}."
logging_in_to: Logujesz się do usługi
signing_for: O podpis prosi
message_from_service: Wiadomość od usługi
cancel: Anuluj
return_to_service: Wróć do usługi

choose_title: Wybierz swój kraj
choose_lead: Wybierz kraj, który wydał Twój środek identyfikacji elektronicznej (eID).
choose_lead_signing: Aby złożyć podpis, najpierw potwierdź tożsamość. Wybierz kraj, który wydał Twój eID.
ping: To jest test połączenia. Nikt nie zostanie zalogowany.
search: Wyszukaj kraj
no_match: Żaden kraj nie pasuje do wyszukiwania.
last_used: Ostatnio używany
no_countries: Żaden kraj nie jest teraz dostępny.
declined: Tego kraju nie można użyć do tego logowania.
fell_short: "Wybrany kraj ({country}) nie mógł potwierdzić Twojej tożsamości na poziomie bezpieczeństwa wymaganym przez tę usługę. Użyj innego eID lub wróć do usługi."
gave_up: "Identyfikacja w wybranym kraju ({country}) została przez Ciebie anulowana. Wybierz ponownie lub wróć do usługi."
pending: "Weryfikacja Twojej tożsamości w wybranym kraju ({country}) nadal trwa. Wróć po jej zakończeniu lub użyj innego eID."
level_too_low: Nie zapewnia poziomu bezpieczeństwa wymaganego przez tę usługę
not_served: Niedostępne dla tej usługi
out_of_order: Chwilowo niedostępne
test_country: Kraj testowy

register_in: "Nie masz jeszcze eID? Zarejestruj się ({country})"
provider_title: Wybierz dostawcę tożsamości
provider_lead: "Ci dostawcy z wybranego kraju ({country}) mogą potwierdzić Twoją tożsamość na potrzeby tej usługi."
provider_log_in: Zaloguj się
provider_register: Zarejestruj się
other_country: Wybierz inny kraj

method_title: Jak chcesz potwierdzić tożsamość?
method_lead: "Wybrany kraj ({country}) oferuje dwa sposoby. Jeśli korzystasz z tej usługi kolejny raz, wybierz ten sam sposób co wcześniej."
method_eid: Krajowy eID
method_wallet: Europejski portfel tożsamości cyfrowej
wallet_warning: Jeśli użyjesz portfela, usługa może uznać Cię za nowego użytkownika i nie znaleźć konta, z którego korzystasz za pomocą krajowego eID.
wallet_title: Otwórz swój portfel tożsamości
wallet_lead: Aplikacja portfela pokaże, o jakie dane prosi usługa, i tam podejmiesz decyzję. Potem wrócisz do tej przeglądarki.
wallet_open: Otwórz portfel
wallet_same_device: Jeśli nic się nie otworzy, zacznij od nowa ze strony usługi na urządzeniu, na którym masz aplikację portfela.
wallet_retry: Przeglądarka nie otrzymała odpowiedzi od portfela. Naciśnij przycisk ponownie, aby otworzyć aplikację portfela na tym urządzeniu.
wallet_other_way: Wybierz inny sposób
wallet_declined: Twój portfel nie udostępnił żadnych danych. Spróbuj ponownie lub wybierz inny sposób.
wallet_no_number: Twój portfel nie przekazał osobistego numeru identyfikacyjnego, więc usługa nie może odróżnić Cię od innych osób o tym samym imieniu i nazwisku. Użyj krajowego eID.
wallet_incomplete: Usługa potrzebuje Twojego imienia i nazwiska w alfabecie łacińskim oraz pełnej daty urodzenia, a portfel nie przekazał wszystkich tych danych. Użyj krajowego eID.
wallet_other_country: Tożsamość w Twoim portfelu pochodzi z innego kraju niż wybrany. Wybierz kraj, który ją wydał.
wallet_revoked: Tożsamość w Twoim portfelu nie jest już ważna. Skontaktuj się z organem, który ją wydał, lub użyj krajowego eID.
wallet_unchecked: Nie udało się sprawdzić, czy tożsamość w Twoim portfelu jest ważna. Spróbuj ponownie później lub użyj krajowego eID.

identified_as: Zidentyfikowano jako
consent_title: Udostępnić Twój szwedzki numer identyfikacyjny?
consent_lead: Twój eID jest powiązany ze szwedzkim osobistym numerem identyfikacyjnym lub numerem koordynacyjnym. Usługa prosi o ten numer.
consent_optional: Jeśli go nie udostępnisz, przejdziesz dalej bez niego.
consent_required: Usługa wymaga tego numeru. Jeśli go nie udostępnisz, nie możesz przejść dalej.
consent_accept: Udostępnij numer
consent_decline: Nie udostępniaj

number_title: Czy masz szwedzki numer identyfikacyjny?
number_lead: Usługa prosi o ten numer. Jeśli go podasz, Twoje dane z eID zostaną wysłane do szwedzkiego rejestru. Jeśli dane będą zgodne, numer zostanie powiązany z Twoim eID i udostępniony usłudze.
number_label: Osobisty numer identyfikacyjny lub numer koordynacyjny (RRRRMMDD-NNNN)
number_accept: Powiąż i udostępnij numer
number_decline: Kontynuuj bez numeru
not_a_number: Ten numer jest nieprawidłowy. Sprawdź cyfry.
number_not_bound: Nie udało się powiązać numeru z Twoim eID. Masz trzy próby dziennie.

attribute_title: Pomóż usłudze Cię odnaleźć
attribute_lead: Usługa potrzebuje jeszcze jednej informacji, aby rozpoznać Cię wśród swoich użytkowników.
attribute_decline: Nie mam

sign_title: Sprawdź i podpisz
sign_lead: Przeczytaj przed podpisaniem.
sign_lead_no_message: Za chwilę podpiszesz treść, którą pokazała Ci usługa.
sign_documents: "Dokumenty do podpisania: {count}"
sign_accept: Podpisz
sign_decline: Nie podpisuj

to_country: "Przekierowujemy Cię do wybranego kraju ({country})"
to_service: Przekierowujemy Cię z powrotem do usługi
hand_over_lead: Jeśli nic się nie dzieje, naciśnij Dalej.
continue: Dalej

bad_request_title: Nie można rozpocząć logowania
bad_request_advice: Żądanie zawiera błąd. Jeśli to się powtórzy, skontaktuj się z usługą, która Cię tu skierowała.
no_login_title: To logowanie dobiegło końca
no_login_advice: Zostało już ukończone lub upłynął jego czas. Wróć do usługi i zacznij od nowa. Przez cały czas używaj tej samej przeglądarki z włączoną obsługą plików cookie.
failed_title: Nie udało się zalogować
failed_signing_title: Nic nie zostało podpisane
failed_advice: Wróć do usługi i spróbuj ponownie.
another_person_advice: Usługa oczekiwała innej osoby. Spróbuj ponownie z eID użytym wcześniej w tej usłudze.
not_identified_advice: Twój kraj nie mógł potwierdzić Twojej tożsamości. Spróbuj ponownie. Jeśli znów się nie uda, skontaktuj się z wydawcą swojego eID.
not_shared_advice: Dane potrzebne usłudze nie zostały udostępnione. Zacznij od nowa i zgódź się na ich udostępnienie, gdy Twój kraj o to poprosi.
level_advice: Usługa wymaga wyższego poziomu bezpieczeństwa, niż zapewnia Twój eID lub Twój kraj. Użyj innego eID lub zapytaj usługodawcę o inny sposób logowania.
country_advice: Tego kraju nie można teraz użyć do tego logowania. Spróbuj ponownie później lub zapytaj usługodawcę o inny sposób logowania.
no_match_advice: Twoja tożsamość została potwierdzona, ale usługa nie rozpoznała Cię wśród swoich użytkowników. Skontaktuj się z usługodawcą.
number_advice: Usługa wymaga szwedzkiego numeru identyfikacyjnego, a nie został on udostępniony. Zapytaj usługodawcę o inny sposób logowania.
unavailable_title: Logowanie jest chwilowo niedostępne
unavailable_advice: Poczekaj chwilę i spróbuj ponownie.
not_found_title: Nie ma takiej strony
not_found_advice: Aby się zalogować, zacznij od usługi, z której chcesz skorzystać.
contact_service: "Pomoc w swojej sprawie uzyskasz tutaj: {service}."
contact_operator: "Jeśli błąd nie ustąpi, napisz na adres {address} i podaj numer referencyjny."
details: Szczegóły techniczne
reference: Numer referencyjny
