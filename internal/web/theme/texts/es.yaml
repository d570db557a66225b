# Model-translated from en.yaml. No native speaker has reviewed it.
site_name: eID extranjera
language: Idioma
accessibility: Declaración de accesibilidad
privacy: Cómo se utilizan sus datos personales
operated_by: "Entidad que gestiona este servicio de acceso: {operator}."
logging_in_to: Está iniciando sesión en
signing_for: Firma solicitada por
message_from_service: Mensaje del servicio
cancel: Cancelar
return_to_service: Volver al servicio

choose_title: Elija su país
choose_lead: Elija el país que expidió su identificación electrónica (eID).
choose_lead_signing: Para firmar, identifíquese primero. Elija el país que expidió su identificación electrónica (eID).
ping: Esta es una prueba de la conexión. No se inicia ninguna sesión.
search: Buscar un país
no_match: Ningún país coincide con su búsqueda.
last_used: Última elección
no_countries: No hay ningún país disponible en este momento.
declined: Ese país no se puede utilizar para este inicio de sesión.
fell_short: "El país elegido ({country}) no ha podido confirmar su identidad con el nivel de seguridad que requiere este servicio. Pruebe con otra eID o vuelva al servicio."
gave_up: "Ha cancelado la identificación en el país elegido ({country}). Elija de nuevo o vuelva al servicio."
pending: "Su identidad aún se está verificando en el país elegido ({country}). Vuelva cuando termine la verificación o pruebe con otra eID."
level_too_low: No ofrece el nivel de seguridad que requiere este servicio
not_served: No disponible para este servicio
out_of_order: No disponible en este momento
test_country: País de prueba

register_in: "¿Aún no tiene eID? Regístrese ({country})"
provider_title: Elija su proveedor de identidad
provider_lead: "Estos proveedores del país elegido ({country}) pueden confirmar su identidad para este servicio."
provider_log_in: Iniciar sesión
provider_register: Registrarse
other_country: Elegir otro país

method_title: ¿Cómo desea identificarse?
method_lead: "El país elegido ({country}) ofrece dos métodos. Si ya ha utilizado este servicio, elija el mismo método que entonces."
method_eid: eID nacional
method_wallet: Cartera europea de identidad digital
wallet_warning: Con la cartera, el servicio podría considerar que usted es una persona nueva y no encontrar la cuenta que utiliza con su eID nacional.
wallet_title: Abra su cartera de identidad
wallet_lead: La aplicación de cartera muestra qué datos solicita el servicio, y usted decide allí. Después volverá a este navegador.
wallet_open: Abrir la cartera
wallet_same_device: Si no se abre nada, empiece de nuevo desde el servicio en el dispositivo donde tiene la aplicación de cartera.
wallet_retry: El navegador no ha recibido respuesta de ninguna cartera. Pulse de nuevo el botón para abrir una aplicación de cartera en este dispositivo.
wallet_other_way: Elegir otro método
wallet_declined: Su cartera no ha compartido ningún dato. Inténtelo de nuevo o elija otro método.
wallet_no_number: Su cartera no ha facilitado un número de identificación personal, por lo que el servicio no puede distinguir entre usted y otras personas con el mismo nombre. Utilice su eID nacional en su lugar.
wallet_incomplete: El servicio necesita su nombre y apellidos en caracteres latinos y su fecha de nacimiento completa, pero su cartera no ha facilitado todos estos datos. Utilice su eID nacional en su lugar.
wallet_other_country: La identidad guardada en su cartera procede de un país distinto del que ha elegido. Elija el país que la expidió.
wallet_revoked: La identidad guardada en su cartera ya no es válida. Contacte con la autoridad que la expidió o utilice su eID nacional.
wallet_unchecked: No hemos podido comprobar que la identidad guardada en su cartera sea válida. Inténtelo más tarde o utilice su eID nacional.

identified_as: Se ha identificado como
consent_title: ¿Desea compartir su número de identidad sueco?
consent_lead: Su eID está vinculada a un número de identidad personal sueco o a un número de coordinación sueco. El servicio solicita ese número.
consent_optional: Si no lo comparte, continuará sin él.
consent_required: El servicio exige el número. Si no lo comparte, no podrá continuar.
consent_accept: Compartir el número
consent_decline: No compartir

number_title: ¿Tiene un número de identidad sueco?
number_lead: El servicio lo solicita. Si lo introduce, los datos sobre usted que constan en su eID se enviarán a un registro sueco. Si los datos coinciden, el número se vinculará a su eID y se compartirá con el servicio.
number_label: Número de identidad personal o número de coordinación (AAAAMMDD-NNNN)
number_accept: Vincular y compartir el número
number_decline: Continuar sin el número
not_a_number: El número no es válido. Compruebe los dígitos.
number_not_bound: No se ha podido vincular el número a su eID. Dispone de tres intentos al día.

attribute_title: Ayude al servicio a encontrar su cuenta
attribute_lead: El servicio necesita un dato más para saber quién es usted entre sus usuarios.
attribute_decline: No tengo ese dato

sign_title: Revise y firme
sign_lead: Lea esto antes de firmar.
sign_lead_no_message: Va a firmar lo que le ha mostrado el servicio.
sign_documents: "Documentos para firmar: {count}"
sign_accept: Firmar
sign_decline: No firmar

to_country: "Redirigiendo al país elegido ({country})"
to_service: Volviendo al servicio
hand_over_lead: Si no ocurre nada, pulse Continuar.
continue: Continuar

bad_request_title: No se puede iniciar sesión
bad_request_advice: Hay un error en la solicitud. Si vuelve a ocurrir, contacte con el servicio desde el que ha llegado.
no_login_title: Este inicio de sesión ha finalizado
no_login_advice: Ya se ha completado o ha caducado. Vuelva al servicio y empiece de nuevo. Utilice el mismo navegador durante todo el proceso y permita las cookies.
failed_title: No se ha podido iniciar su sesión
failed_signing_title: No se ha firmado nada
failed_advice: Vuelva al servicio e inténtelo de nuevo.
another_person_advice: El servicio esperaba a otra persona. Inténtelo de nuevo con la eID que utilizó allí.
not_identified_advice: Su país no ha podido confirmar su identidad. Inténtelo de nuevo. Si vuelve a fallar, contacte con la entidad que expidió su eID.
not_shared_advice: No se han compartido los datos que necesita el servicio. Empiece de nuevo y acepte compartirlos cuando su país se lo pida.
level_advice: El servicio requiere un nivel de seguridad superior al que ofrece su eID o su país. Pruebe con otra eID o solicite al servicio otra forma de iniciar sesión.
country_advice: En este momento no se puede utilizar ese país para este inicio de sesión. Inténtelo más tarde o solicite al servicio otra forma de iniciar sesión.
no_match_advice: Se ha confirmado su identidad, pero el servicio no ha podido determinar quién es usted entre sus usuarios. Contacte con el servicio.
number_advice: El servicio exige un número de identidad sueco y no se ha compartido ninguno. Solicite al servicio otra forma de iniciar sesión.
unavailable_title: El inicio de sesión no está disponible en este momento
unavailable_advice: Espere un momento e inténtelo de nuevo.
not_found_title: Esta página no existe
not_found_advice: Para iniciar sesión, empiece desde el servicio que desea utilizar.
contact_service: "Si necesita ayuda con su trámite, contacte con el servicio ({service})."
contact_operator: "Si el error persiste, escriba a {address} e indique la referencia."
details: Detalles técnicos
reference: Referencia
